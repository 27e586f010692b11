      SUBROUTINE PRFIT(V, IB, NUMB, KEY, JJ, NN, NUM, A, B, RV, BV, ABC,
     &   AV, JCNT)
C     Prints the head of a calculation (Figures 9 and 10).
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
      DIMENSION V(250)
      CHARACTER ABLE(5)*4, VU*6, Z1*200, Z2*260, XR*2
      DATA ABLE /' 1ST', ' 2ND', ' 3RD', ' 4TH', ' 5TH'/, XR /'XR'/
C     Statistics get twice the decimals of the finer variable (CUDS-R2).
C     [CUDS 55-110] [CUDS 325-349] [CUDS 545-567] [CUDS 790-793]
      NV = IX
      VU = XU
      IF (IB .EQ. 2) THEN
         NV = IR
         VU = RU
      END IF
      JX = 2*MAX(NV, IY)
      WRITE (Z1,1) XR(IB:IB), NV, IY, XR(IB:IB), NV, IY, JX
      WRITE (Z2,2) JX, JX, JX, JX, JX
      WRITE (LPR,101) STAMP, TITLE, M, MD, MY, NUMB, ABLE(NK),
     &   ABLE(KEY), NUM
      WRITE (LPR,Z1) T(V(JJ)), VU, T(Y(JJ)), YU, T(V(NN)), VU, T(Y(NN)),
     &   YU, T(A), YU
      WRITE (LPR,Z2) T(B), YU, VU, T(RV), T(BV), T(ABC), T(AV), JCNT
    1 FORMAT ('(''0'',T27,''FIRST ',A1,''',T35,F10.',I1,',T48,A6,T79,',
     &   '''FIRST Y'',T87,F10.',I1,',T99,A6//T27,''LAST ',A1,
     &   ''',T35,F10.',I1,',T48,A6,T79,''LAST Y'',T87,F10.',I1,
     &   ',T99,A6//T27,''ALPHA'',T50,F15.',I1,',T68,A6)')
    2 FORMAT ('(''0'',T27,''BETA'',T50,F15.',I1,',T68,A6,T75,''/'',',
     &   'T77,A6//T27,''RESIDUAL VARIANCE'',T50,F15.',I1,
     &   '//T27,''BETA VARIANCE'',T50,F15.',I1,
     &   '//T27,''ALPHA-BETA COVARIANCE'',T50,F15.',I1,
     &   '//T27,''ALPHA VARIANCE'',T50,F15.',I1,
     &   '//T27,''DEGREES OF FREEDOM'',T60,I3)')
  101 FORMAT ('1',T56,'CUMULATIVE STATISTICS'//T47,A45//T38,A40,T88,I2,
     &   '/',I2,'/',I2//T26,'CALCULATION #',I3,',',A4,' SECTION, ',
     &   'STARTING WITH THE',A4,' VARIABLE AND INCREMENTING BY ',I2)
      END
