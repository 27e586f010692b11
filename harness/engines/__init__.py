"""Running a program: either engine, whole or a routine at a time, in any arithmetic."""
