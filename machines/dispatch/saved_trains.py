"""How the dispatcher's checkpoint names a train."""

from __future__ import annotations

from machines.field.railway import Railway
from machines.field.train import GONE, Train


def saved_train(train: Train) -> str | None:
    """One that has gone may still have routes to put back, but its name may be another's by now."""
    return None if train.state == GONE else train.id


def loaded_train(railway: Railway, id: str | None) -> Train:
    if id is not None:
        return railway.trains[id]
    train = Train(railway, "", "", 0.0, 0.0)
    train.state = GONE
    return train
