      SUBROUTINE ATTACH(LAST, NLAST, DAY, HOUR, MINUTE)
C     What the operating system did, in place of support/units.f. The
C     command line, the clock and standard error need Fortran 2003.
C     A deck ends in NLAST cards with LAST in column 80.
      CHARACTER LAST*1, DAY*8, HOUR*2, MINUTE*2, PUNCH*4096
      INCLUDE 'units.inc'
      IF (COMMAND_ARGUMENT_COUNT() .GT. 2) CALL REFUSE(
     &   'give at most a date, and a file for the punched cards')
      CALL CLOCK(DAY, HOUR, MINUTE)
      CALL HOPPER(LAST, NLAST)
      CALL GET_COMMAND_ARGUMENT(2, PUNCH)
      IF (PUNCH .EQ. ' ') THEN
         OPEN (LPU, STATUS='SCRATCH')
      ELSE
         OPEN (LPU, FILE=PUNCH, STATUS='NEW', IOSTAT=IOS)
         IF (IOS .NE. 0) CALL REFUSE(TRIM(PUNCH)//
     &      ' exists already, or cannot be written')
      END IF
      OPEN (LPR, STATUS='SCRATCH')
      OPEN (LNO, STATUS='SCRATCH')
      OPEN (LFI, STATUS='SCRATCH', FORM='UNFORMATTED')
      DO 10 I = 1, SIZE(MEND)
         MEND(I) = .FALSE.
   10 CONTINUE
      END

      SUBROUTINE CLOCK(DAY, HOUR, MINUTE)
C     The first argument, or else the present time.
      CHARACTER DAY*8, HOUR*2, MINUTE*2, WHEN*32, FORM*32
      INTEGER NOW(8)
      CALL GET_COMMAND_ARGUMENT(1, WHEN)
      IF (WHEN .EQ. ' ') THEN
         CALL DATE_AND_TIME(VALUES=NOW)
         WRITE (WHEN,1) NOW(1:3), NOW(5:6)
      END IF
      IF (WHEN(11:) .EQ. ' ') WHEN(11:) = 'T00:00'
      FORM = WHEN
      DO 10 I = 1, LEN(FORM)
         IF (INDEX('0123456789', FORM(I:I)) .GT. 0) FORM(I:I) = '9'
   10 CONTINUE
      IF (FORM .NE. '9999-99-99T99:99') CALL REFUSE(
     &   'the first argument is a date, such as 1972-12-29 or '//
     &   '1973-03-16T08:13; the deck comes on standard input')
      DAY = WHEN(6:7)//'/'//WHEN(9:10)//'/'//WHEN(3:4)
      HOUR = WHEN(12:13)
      MINUTE = WHEN(15:16)
    1 FORMAT (I4,'-',I2.2,'-',I2.2,'T',I2.2,':',I2.2)
      END

      SUBROUTINE HOPPER(LAST, NLAST)
C     Loads the card reader from standard input. Blank cards at the end
C     are dropped, and closing cards that were left out are supplied.
      CHARACTER LAST*1, LINE*256, CARD*80, CLOSER*80, NUMBER*12
      INCLUDE 'units.inc'
      OPEN (LCR, STATUS='SCRATCH')
      N = 0
      KEPT = 0
   10 READ (*,'(A)',END=40) LINE
      N = N + 1
      IF (LINE .EQ. ' ') GO TO 10
C     A tab or an accent would shift the fields that follow it.
      DO 20 I = 1, LEN_TRIM(LINE)
         K = ICHAR(LINE(I:I))
         IF (I .GT. 80 .OR. K .LT. 32 .OR. K .GT. 126) THEN
            WRITE (NUMBER,'(I0)') N
            CALL REFUSE('card '//TRIM(NUMBER)//
     &         ' is not 80 columns of plain ASCII')
         END IF
   20 CONTINUE
      DO 30 I = KEPT + 2, N
         WRITE (LCR,'(A80)') ' '
   30 CONTINUE
      CARD = LINE(1:80)
      WRITE (LCR,'(A)') CARD
      KEPT = N
      GO TO 10
   40 IF (KEPT .EQ. 0) CALL REFUSE('standard input has no cards')
      CLOSER = ' '
      CLOSER(80:) = LAST
      IF (LAST .EQ. ' ' .OR. CARD(80:) .NE. LAST)
     &   WRITE (LCR,'(A)') (CLOSER, I=1,NLAST)
      REWIND (LCR)
      END

      SUBROUTINE DETACH
      USE ISO_FORTRAN_ENV
      INCLUDE 'units.inc'
      CALL SPOOL(LPR, OUTPUT_UNIT)
      CALL SPOOL(LNO, ERROR_UNIT)
      END

      SUBROUTINE SPOOL(LFROM, LTO)
C     Copies lines without their trailing blanks, but for column 1.
      CHARACTER LINE*256
      REWIND (LFROM)
   10 READ (LFROM,'(A)',END=20) LINE
      WRITE (LTO,'(A)') LINE(1:MAX(1,LEN_TRIM(LINE)))
      GO TO 10
   20 RETURN
      END

      SUBROUTINE REFUSE(CAUSE)
      USE ISO_FORTRAN_ENV
      CHARACTER*(*) CAUSE
      WRITE (ERROR_UNIT,'(2A)') 'error: ', CAUSE
      CALL EXIT(2)
      END

      SUBROUTINE KEEP(X)
C     Nothing compares the bits here, so there is no tape.
      DOUBLE PRECISION X
      END
