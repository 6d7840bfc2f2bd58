from machines.devices.catalogue import MACHINES
from stations.kinds import KINDS


def test_each_machine_answers_to_the_lever_positions_of_its_kind():
    for kind, machine in MACHINES.items():
        assert tuple(machine.lever_positions) == KINDS[kind].positions, kind
