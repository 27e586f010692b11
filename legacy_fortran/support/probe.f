      SUBROUTINE PROBEW(FORM, K, X, Y)
C     Prints by any FORMAT, so that the port's can be held to
C     gfortran's.
      CHARACTER*(*) FORM
      DOUBLE PRECISION X, Y
      INCLUDE 'units.inc'
      WRITE (LPR,FORM) K, X, 'TEXT', Y
      END

      SUBROUTINE PROBER(FORM, K, X)
C     Reads a card by any FORMAT, for the same purpose.
Cf2py intent(out) K, X
      CHARACTER*(*) FORM
      DOUBLE PRECISION X
      INCLUDE 'units.inc'
      READ (LCR,FORM) K, X
      END

      SUBROUTINE PROBEC(X, KP, KW, KD)
C     Prints X in the CDC's spelling.
      DOUBLE PRECISION X
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      WRITE (LPR,'(A16,A16)') FX(X,KP,KW,KD), EX(X,15,8)
      END

      SUBROUTINE PROBEF(FORM, KIND, N)
C     Reads N cards into an integer, a real or a double (KIND 1, 2, 3).
C     The tape gets the status of each READ, and then its value.
      CHARACTER*(*) FORM
      CHARACTER CARD*80
      DOUBLE PRECISION X
      INCLUDE 'units.inc'
      DO 10 I = 1, N
         READ (LCR,'(A80)') CARD
         K = 0
         S = 0.
         X = 0.D0
         IF (KIND .EQ. 1) READ (CARD,FORM,IOSTAT=IOS) K
         IF (KIND .EQ. 2) READ (CARD,FORM,IOSTAT=IOS) S
         IF (KIND .EQ. 3) READ (CARD,FORM,IOSTAT=IOS) X
         IF (KIND .EQ. 1) X = K
         IF (KIND .EQ. 2) X = S
         CALL KEEP(DBLE(IOS))
         CALL KEEP(X)
   10 CONTINUE
      END
