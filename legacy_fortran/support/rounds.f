      INTEGER FUNCTION MISCAL()
C     0 if this build calculates as Python does. Otherwise its first
C     fault, by its place in the list in ../faults.txt.
      DOUBLE PRECISION A, B, C, BIG, TINY, ZERO, V(6)
      CHARACTER TEXT*90
      REAL S
C     The values are read, so that the compiler cannot know them. A and
C     B are 1 + 2**-27 and 1 - 2**-27, whose product rounds to 1.
      TEXT = '1.0000000074505806 0.9999999925494194 1 1D17 3D-308 0'
      READ (TEXT,*) V
      A = V(1)
      B = V(2)
      C = V(3)
      BIG = V(4)
      TINY = V(5)
      ZERO = V(6)
      S = REAL(A)
      MISCAL = 0
      IF (ZERO/ZERO .LE. C .OR. ZERO/ZERO .GT. C) MISCAL = 5
      IF (TINY/(C+C+C+C) .EQ. ZERO) MISCAL = 4
      IF (C + BIG - BIG .NE. ZERO) MISCAL = 3
      IF (A*B - C .NE. ZERO) MISCAL = 2
      IF (S .NE. C) MISCAL = 1
      END
