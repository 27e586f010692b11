      SUBROUTINE CONTRB(V, IB, JJ, NN, NUM, B, RV)
C     Lists each step's contribution to the variance, and flags the
C     large ones. Equation 11.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
      DIMENSION V(250)
      CHARACTER SIGN*8, FS*80, XR*2
      DATA XR /'XR'/
C     The format, and the headings.
C     [CUDS 348-352] [CUDS 376-384] [CUDS 568-570] [CUDS 596-602]
      NV = IX
      IF (IB .EQ. 2) NV = IR
      WRITE (FS,1) NV, IY, 2*MAX(NV, IY)
      WRITE (LPR,102) '0', XR(IB:IB)
      LINES = 0
C     The sign looks one point back, whatever the increment (CUDS-E1).
C     [CUDS 351-358] [CUDS 571-576]
      DO 10 I = JJ + NUM, NN, NUM
         K = I - 1
         IF (MEND(1)) K = I - NUM
         IF (V(I) - V(K) .EQ. 0.D0) GO TO 10
         SIGN = ' '
         IF (B*(V(I) - V(K)) - (Y(I) - Y(K)) .LT. 0.D0)
     &      SIGN = 'NEGATIVE'
         ICRV(I) = 0.D0
         IF (RV .NE. 0.D0) ICRV(I) = ICV(I)/RV
C     The first page takes 14 lines, and the others 26.
C     [CUDS 357-389] [CUDS 577-607] [CUDS 794-807]
         LINES = LINES + 1
         IF (MOD(LINES,26) .EQ. 15) THEN
            WRITE (LPR,103) STAMP
            WRITE (LPR,102) ' ', XR(IB:IB)
         END IF
         IF (ICRV(I) .GE. S2) THEN
            WRITE (LPR,FS) I, T(V(I)), T(Y(I)), T(ICV(I)), SIGN,
     &         T(ICRV(I)), 'MAVERICK', T(DBLE(S2))
         ELSE IF (ICRV(I) .GE. S1) THEN
            WRITE (LPR,FS) I, T(V(I)), T(Y(I)), T(ICV(I)), SIGN,
     &         T(ICRV(I)), ' SUSPECT', T(DBLE(S1))
         ELSE
            WRITE (LPR,FS) I, T(V(I)), T(Y(I)), T(ICV(I)), SIGN,
     &         T(ICRV(I)), '        '
         END IF
   10 CONTINUE
    1 FORMAT ('(''0'',T2,I4,T8,F9.',I1,',T26,F9.',I1,',T45,F12.',I1,
     &   ',T71,A8,T89,F6.3,T108,A8,T121,F4.2)')
  102 FORMAT (A1,T48,'INDIVIDUAL',T70,'NUMERATOR',T109,'FLAGGED'/
     &   T11,A1,'-VALUE',T29,'Y-VALUE',T47,'CONTRIBUTION',T73,'SIGN',
     &   T90,'ICV/RV',T107,'VARIABLES',T120,'FACTOR')
  103 FORMAT ('1',T47,A45/)
      END
