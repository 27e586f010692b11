"""A rewrite of old/pipes.f in Python, and so in double precision. It reads the pipes on standard input."""

import math
import sys

DENSITY = 998.2  # kg/m3
VISCOSITY = 1.002e-3  # Pa s
PI = 3.14159265  # As the FORTRAN has it.


def friction_factor(reynolds: float, relative_roughness: float) -> float:
    """Return Darcy's friction factor."""
    if reynolds < 2300:
        return 64 / reynolds
    x = 7.0
    for _ in range(20):
        x = -2 * math.log10(relative_roughness / 3.7 + 2.51 * x / reynolds)
    return 1 / x**2


print("".join(f"{heading:>15}" for heading in ("VELOCITY", "REYNOLDS", "FRICTION", "DROP")))
for line in sys.stdin:
    flow, bore, length, roughness = map(float, line.split())
    diameter = bore / 1000
    velocity = flow / 1000 / (PI * diameter**2 / 4)
    reynolds = DENSITY * velocity * diameter / VISCOSITY
    friction = friction_factor(reynolds, roughness / bore)
    drop = friction * length / diameter * DENSITY * velocity**2 / 2
    print("".join(f"{value:15.7E}" for value in (velocity, reynolds, friction, drop)))
