"""Where signals stand close together, a train that cannot stop may be several signals back."""

from machines import Shift
from machines.proof import properties
from machines.proof.verdict import prove
from tests.support.plants import drawn, work

CLOSE_SIGNALS = r"""
    drawing: |2
      west >--WT--W>--X--V>--Y--A>--1+--|--P--> east
                                      \
                                       \--|--Q--> branch
    track: {circuits: all, speed: 90km/h}
    lengths: {WT: 900m, X: 20m, Y: 20m}
    """
IN_HIS_FACE = "route west east; train T from west; wait 33s; cancel A"


def looks_no_further(plant):
    for route in plant.routes.values():
        route.guards["approach_clear"] = plant.devices[route.row.approach[0]].steady


def test_a_train_within_its_stopping_distance_holds_a_cancelled_route():
    station = drawn(CLOSE_SIGNALS)
    work(station, "route west east; cancel A; expect A-east is free")
    work(station, f"{IN_HIS_FACE}; refused 1 reverse; wait 2m")
    assert prove(station).word == "proved"


def test_a_route_that_ignores_the_one_leading_up_to_it_is_not_proved():
    def tamper(plant):
        route = plant.routes["V-A"]
        route.guards["nothing_coming"] = route.approach_clear() & ~plant.routes["W-V"].running

    assert prove(drawn(CLOSE_SIGNALS), tamper).doubts[0].property == properties.HELD


def test_without_that_a_point_can_be_moved_in_his_face_and_the_proof_says_so():
    station = drawn(CLOSE_SIGNALS)
    shift = Shift(station, tamper=looks_no_further)
    work(shift, f"{IN_HIS_FACE}; wait until Y is occupied; 1 reverse; wait until accident")
    verdict = prove(station, looks_no_further)
    assert (verdict.word, verdict.doubts[0].property) == ("unsafe", properties.HELD)
