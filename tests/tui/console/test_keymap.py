import pytest

from stations import InputError
from tui.console.actions import ACTIONS
from tui.console.keymap import keymap_path, load_keymap


def load(text):
    keymap_path().parent.mkdir(parents=True, exist_ok=True)
    keymap_path().write_text(text)
    return load_keymap()


def test_no_two_actions_share_a_default_key():
    keys = [(action.scope, key) for action in ACTIONS for key in action.keys.split()]
    assert len(keys) == len(set(keys))


def test_no_file_and_an_empty_file_give_the_defaults():
    assert load_keymap().action("r") == load("# none yet\n").action("r") == "route"


def test_a_key_is_taken_from_the_action_that_had_it():
    keymap = load("route: [w, F2]\nquit: []\n")
    assert [keymap.action(key) for key in ("w", "f2", "r", "q")] == ["route", "route", None, None]
    assert keymap.shown("why") == ""


def test_all_mistakes_are_listed_with_their_places():
    with pytest.raises(InputError) as caught:
        load("rout: x\npause: spaec\nskip: g\nwhy: g\nhelp: 1\nfind:\nskip: m\n")
    assert [str(each).split("keys.yaml:")[1] for each in caught.value.problems] == [
        "1:1: there is no action 'rout'. Did you mean 'route'?",
        "2:8: 'spaec' is not a key. Did you mean 'space'?",
        "4:6: 'g' is already the key of 'skip'.",
        "5:7: the digits belong to the levers.",
        "6:6: expected a key or a list of keys. "
        "Put quotes round punctuation, and write [] for no key.",
        "7:1: 'skip' is given twice. Keep one.",
    ]


def test_a_file_of_another_shape_is_an_error():
    with pytest.raises(InputError, match="expected actions and their keys"):
        load("- r\n")
