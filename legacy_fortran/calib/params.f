      SUBROUTINE PRLIN(SX, SY, ALPHA, Q, IDEG, MINS, SEC)
C     Prints the linear parameters. Q holds the variances of SX, SY and
C     ALPHA, then the covariances 12, 13 and 23.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      DIMENSION Q(6)
C     The error of the angle is overprinted on its line.
C     [CALIB 546-555] [CALIB 793-801] [CALIB 1117-1117]
C     [CALIB 1134-1138]
      SIGSX = SQRT(Q(1))
      SIGSY = SQRT(Q(2))
      SIGAL = SQRT(Q(3))
      CALL KEEP(ALPHA)
      CALL KEEP(SIGAL)
      WRITE (LPR,130) EX(SX,14,7), EX(SIGSX,15,8), EX(Q(1),15,8),
     &   EX(Q(4),15,8), EX(Q(5),15,8), EX(SY,14,7), EX(SIGSY,15,8),
     &   EX(Q(2),15,8), EX(Q(6),15,8), IDEG, MINS, FX(SEC,0,7,3)
      CALL RADDG(SIGAL, JDEG, JMIN, SSEC)
      WRITE (LPR,111) JDEG, JMIN, FX(SSEC,0,8,4), EX(Q(3),15,8)
  111 FORMAT ('+',46X,I4,I3,A8,58X,A15)
  130 FORMAT (93X,'VARIANCE-COVARIANCE MATRIX'/
     &   27X,'PARAMETER VALUE          SIGMA',27X,'SCALER X',12X,
     &   'SCALER Y',13X,'ALPHA'/
     &   18X,'SCALER X = ',A14,4X,A15,13X,3(5X,A15)/
     &   18X,'SCALER Y = ',A14,4X,A15,33X,2(5X,A15)/
     &   3X,'NON-ORTHOG. ANGLE ALPHA = ',I4,I3,A7)
      END

      SUBROUTINE PRPPM(SX, SY, Q)
C     Prints the scales' ratio, and all three in micrometres a metre.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      DIMENSION Q(6)
C     As departures from one.
C     [CALIB 562-567] [CALIB 802-809] [CALIB 1118-1120]
C     [CALIB 1139-1140]
      SXSY = SX/SY
      WRITE (LPR,131) EX(SXSY,14,7), UM(SX-1,11,4), UM(SQRT(Q(1)),8,4),
     &   UM(SY-1,11,4), UM(SQRT(Q(2)),8,4), UM(SXSY-1,11,4)
  131 FORMAT (8X,'SCALER RATIO SX/SY = ',A14//
     &   27X,'SCALERS IN MICRONS/METER'/18X,'SCALER X = ',A11,6X,A8/
     &   18X,'SCALER Y = ',A11,6X,A8/21X,'SX/SY = ',A11)
      END

      SUBROUTINE PRPOLY(A)
C     Prints the coefficients of both polynomials.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      DIMENSION A(9,11)
C     They stand in the last two columns of A.
C     [CALIB 661-667] [CALIB 913-916] [CALIB 1111-1112]
C     [CALIB 1124-1124]
      WRITE (LPR,116)
      CALL PRNAMES
      WRITE (LPR,105) (EX(A(I,10),15,8), I=1,9)
      WRITE (LPR,106)
      CALL PRNAMES
      WRITE (LPR,105) (EX(A(I,11),15,8), I=1,9)
  105 FORMAT (1X,9A15)
  106 FORMAT (//10X,'NON-LINEAR CORRECTION COEFFICIENTS FOR Y'/)
  116 FORMAT (10X,'NON-LINEAR CORRECTION COEFFICIENTS FOR X'/)
      END

      SUBROUTINE PRCOV(A, SIG02)
C     Prints the coefficients' covariances. Equation 61.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      DIMENSION A(9,11)
C     The lower triangle of the inverse, times the variance.
C     [CALIB 653-672] [CALIB 906-921] [CALIB 1113-1114]
      WRITE (LPR,107)
      CALL PRNAMES
      DO 10 I = 1, 9
         WRITE (LPR,105) (EX(SIG02*A(I,J),15,8), J=1,I)
   10 CONTINUE
  105 FORMAT (1X,9A15)
  107 FORMAT (//10X,'VARIANCE-COVARIANCE MATRIX OF ADJUSTED ',
     &   'COEFFICIENTS (SAME FOR BOTH X AND Y)'/)
      END

      SUBROUTINE PRNAMES
C     Prints the letters of the coefficients.
      INCLUDE 'units.inc'
C     There is no I.  [CALIB 1125-1126]
      WRITE (LPR,117)
  117 FORMAT (7X,'A',14X,'B',14X,'C',14X,'D',14X,'E',14X,'F',14X,'G',
     &   14X,'H',14X,'J')
      END
