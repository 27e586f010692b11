      SUBROUTINE EJECT
C     Starts a page.
      INCLUDE 'units.inc'
C     Carriage control 1.  [CALIB 1123-1123]
      WRITE (LPR,'(A1)') '1'
      END

      SUBROUTINE PRCASE(KASE)
C     Prints the number of a case.
      INCLUDE 'units.inc'
C     As it was punched.  [CALIB 1110-1110]
      WRITE (LPR,101) KASE
  101 FORMAT (52X,'GRID AND CASE NUMBER',I7)
      END

      SUBROUTINE PRWHO(NUMOP)
C     Prints the comparator, the operator and the date.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
C     From the header card.  [CALIB 1130-1131]
      WRITE (LPR,127) NOCOMP, NUMOP, DATE
  127 FORMAT (//50X,'COMPARATOR NUMBER',I3,' CALIBRATION'/
     &   57X,'OPERATOR NUMBER',I3/52X,'DATE OF MEASUREMENT ',A8)
      END

      SUBROUTINE PRALL
C     Prints the heading of a solution from all cases.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
C     With their number.  [CALIB 1132-1133]
      WRITE (LPR,129) NCASE
  129 FORMAT (///25X,'ADJUSTED COMPARATOR CALIBRATION PARAMETERS FROM ',
     &   'THE SIMULTANEOUS SOLUTION OF',I2,' CASES')
      END

      SUBROUTINE PRSIGO(SIGO)
C     Prints a standard error of unit weight.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
C     In micrometres.  [CALIB 1115-1116]
      WRITE (LPR,108) UM(SIGO,8,4)
  108 FORMAT (//10X,'STANDARD ERROR OF A SINGLE OBSERVATION OF UNIT ',
     &   'WEIGHT =',A8)
      END

      SUBROUTINE PRFREE(MCASE, UK)
C     Prints the free fit just made, with UK unknowns to a coordinate.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'affine.inc'
C     The same lines follow each of the three free fits.
C     [CALIB 519-527] [CALIB 846-851] [CALIB 962-966] [CALIB 1154-1155]
      ICOL = 2*MCASE + 1
      WRITE (LPR,161)
      CALL VSPRINT(B(1,ICOL), B(1,ICOL+1), N, ICASE(MCASE), UK)
      CALL PRSIGO(SQRT((SUMVX2 + SUMVY2)/(2*(N - UK))))
  161 FORMAT (3X,'FREE ADJUSTMENT - '/6X,'1 ROTATION (THETA), 2 ',
     &   'TRANSLATIONS (TX,TY)'//)
      END

      SUBROUTINE PRMEAN(K, ICAL, TSVXM2, TSVYM2)
C     Prints a page of average residuals; CAL(ICAL) gets the grid's
C     error.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
C     The same lines surround each of the four calls.
C     [CALIB 691-701] [CALIB 988-997] [CALIB 1141-1144]
      WRITE (LPR,134)
      CALL AVGRES(K, B, ISIGMAG, NCASE, TSVXM2, TSVYM2, LCASCOL)
      CAL(ICAL) = ISIGMAG
      WRITE (LPR,135)
  134 FORMAT (88X,'GRID CALIBRATION CORRECTIONS')
  135 FORMAT (////70X,'NOTE - GRID CALIBRATION CORRECTIONS ARE VALID ',
     &   'ONLY IF ALL'/77X,'AVERAGE RESIDUALS ARE COMPUTED FROM A ',
     &   'MULTIPLE OF'/77X,'FOUR EXACTLY 90 DEGREE ROTATION CASES.')
      END
