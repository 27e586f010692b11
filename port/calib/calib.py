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
    # A header card without a comparator ends the deck.  [CALIB 51-66] [CALIB 1108-1109] [CALIB 1159-1160]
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
        # The pointings, then each case by itself.  [CALIB 153-701]
        readin(com)
        single(com)
        # All cases together.  [CALIB 701-997]
        wmean(com)
        grand(com)
        # The summary, and cards for other programs.  [CALIB 998-1107]
        summary(com)
        handon(com)
