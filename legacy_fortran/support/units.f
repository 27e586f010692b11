      SUBROUTINE OPENIO(DIR)
C     Attaches the devices to files in the folder DIR.
      CHARACTER*(*) DIR
      INCLUDE 'units.inc'
      CALL DEVICE(LCR, DIR, 'cards', 'OLD', 'FORMATTED')
      CALL DEVICE(LPR, DIR, 'printer', 'NEW', 'FORMATTED')
      CALL DEVICE(LPU, DIR, 'punch', 'NEW', 'FORMATTED')
      CALL DEVICE(LNO, DIR, 'notices', 'NEW', 'FORMATTED')
      CALL DEVICE(LFI, DIR, 'film', 'NEW', 'UNFORMATTED')
      CALL DEVICE(LTA, DIR, 'tape', 'NEW', 'UNFORMATTED')
      END

      SUBROUTINE DEVICE(L, DIR, NAME, STATE, FORM)
      CHARACTER*(*) DIR, NAME, STATE, FORM
      CHARACTER*4096 PATH
      PATH = DIR//'/'//NAME
      OPEN (L, FILE=PATH, STATUS=STATE, FORM=FORM)
      END

      SUBROUTINE MARKIO
C     Ends each output with a mark. The run-time library does not report
C     a full disk, so only a missing mark shows that output was lost.
      INCLUDE 'units.inc'
      WRITE (LPR, '(A)') 'END OF FILE'
      WRITE (LPU, '(A)') 'END OF FILE'
      WRITE (LNO, '(A)') 'END OF FILE'
      WRITE (LFI) 'END OF FILE'
      WRITE (LTA) 'END OF FILE'
      END

      SUBROUTINE CLOSIO
      INCLUDE 'units.inc'
      DO 10 L = LCR, LNO
         CLOSE (L)
   10 CONTINUE
      END

      SUBROUTINE KEEP(X)
C     Saves a result with all its bits.
      DOUBLE PRECISION X
      INCLUDE 'units.inc'
      WRITE (LTA) X
      END
