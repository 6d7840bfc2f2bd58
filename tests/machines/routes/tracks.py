"""The small tracks on which the route manager is tried. Trains run at 10 m/s on all of them."""

from functools import cache

from tests.support.plants import drawn

# Two points in sections of their own, so that a release can be watched going along.
LADDER = r"""
drawing: |2
                                 /--<S3--(P3)--]
                        /-|-T2-2+---<S2--(P2)--]
  west -AD>-AT-A>--T1-1+--<S1------------(P1)--]
lengths: {AT: 800m, T1: 200m, T2: 200m, P1: 250m, P2: 250m, P3: 250m}
devices:
  AD: {kind: distant}
"""
LOOP = r"""
drawing: |2
                   /---<D--(Loop)--F>--\
  west -AT-A>-T1-1+----<C--(Main)--E>---+2-T2-<B-BT- east
lengths: {AT: 800m, BT: 800m, T1: 100m, T2: 100m, Main: 300m, Loop: 300m}
devices:
  C, D: {shunt: yes}
"""
DIAMOND = r"""
drawing: |2
  north -NT-N>-\
  west --WT-W>--+--X--|-ET- east
                 \----|-ST- south
lengths: {NT: 500m, WT: 500m, X: 100m}
"""
# A crossover between two lines, a siding behind a scotch block, and a branch with only a signal.
DOUBLE = r"""
drawing: |2
  branch -CT-C>--------\
  up ----UT-U>-1a+-T1---+3--|-UX- up-out
                  \
  down --DT-D>-----+1b-T2-+4--|-DX- down-out
  [--(yard)--Y>--5!------/
lengths: {CT: 500m, UT: 500m, DT: 500m}
devices:
  Y: {kind: shunt-signal}
  yard: {siding: yes}
  down-out: {shunt: yes}
"""
SLIP = r"""
drawing: |2
  north -NT-N>--\
  west --WT-W>--5*--X--|-ET- east
                  \----|-ST- south
lengths: {NT: 500m, WT: 500m, X: 100m}
"""
# Plain line, with a point beyond the last signal.
BLOCKS = r"""
drawing: |2
                                                   /--|-NT- north
  west -AD>-AT-A>--AB--B>--BC--CR>--C>--T1-------1+---|-ET- east
lengths: {AT: 800m, AB: 500m, BC: 500m, T1: 100m, ET: 300m, NT: 300m}
devices:
  AD: {kind: distant}
  CR: {kind: repeater, of: C}
  A, B: {three-aspect: yes}
  C: {two-greens: [north]}
"""
DWARFS = r"""
drawing: |2
                                      /-|-----(P2)--]
  west -AT-A>-TA-D1>-T1-1+--D2>--T2-2+-|------(P1)--]
                          \--|-(spur)-]
lengths: {AT: 600m, TA: 150m, T1: 150m, T2: 150m, P1: 250m, P2: 250m}
devices:
  D*: {kind: dwarf}
  A: {shunt: yes}
  spur: {siding: yes}
"""
RUN_ROUND = r"""
drawing: |2
                             /----<R1--(Road)--R2>--\
  west -AT-A><L-Neck-M>-T1-1+-----<S---(P)-----N>----+2-T2-<K-(Spur)-]
lengths: {AT: 600m, Neck: 150m, P: 200m, Road: 200m, Spur: 50m}
devices:
  M, N, K, R1, R2: {kind: shunt-signal}
  L: {kind: shunt-limit}
  S: {shunt: yes}
  Road, Spur: {siding: yes}
"""
# A shunt signal that reads into one plain track.
CALLING_ON = r"""
drawing: |2
  west -AT-A>--(Near)--M>--(Far)--]
lengths: {AT: 500m, Near: 200m, Far: 200m}
devices:
  A: {shunt: yes}
  M: {kind: shunt-signal}
"""


@cache
def track(text, more="", **working):
    """`more` is added to the file. Its indented lines go on with `devices`."""
    options = ", ".join(f"{name.replace('_', '-')}: {value}" for name, value in working.items())
    return drawn(f"{text}{more}\ntrack: {{speed: 36km/h}}\nworking: {{{options}}}\n")
