from .common import Common
from .grand import grand
from .handon import handon
from .header import header
from .readin import readin
from .single import single
from .start import start
from .summary import summary
from .wmean import wmean


def calib(com: Common) -> None:
    # A header card without a comparator ends the deck.  [CALIB 2-73]
    com.film.contrl("MODESG")
    job = 0
    while True:
        job += 1
        com.out.root = ("jobs", job)
        start(com)
        header(com)
        if com.nocomp == 0:
            com.film.contrl("EXITG")
            return
        # The pointings, then each case by itself.  [CALIB 146-720]
        readin(com)
        single(com)
        # All cases together.  [CALIB 649-1008]
        wmean(com)
        grand(com)
        # The summary, and cards for other programs.  [CALIB 937-1160]
        summary(com)
        handon(com)
