"""Signalling terms, for the help. docs/glossary.md holds the same words."""

TERMS = {
    "Approach locking": (
        "Once a driver may have seen a signal clear, putting it back does not free the route at"
        " once. The route stays locked for a set time, in case the train cannot stop."
    ),
    "Aspect": "What a signal shows, such as stop, caution or two greens.",
    "Authority": "The signaller's leave for one train to pass one signal at stop, slowly.",
    "Blade": "The moving rail of a point. On the plan it is the thick stroke.",
    "Block signal": (
        "A main signal on the line between stations, which keeps following trains apart."
    ),
    "Booking": "What the timetable gives a train: its times, its track and where it goes.",
    "Calling on": "Letting a train slowly into a track where another already stands.",
    "Collar": "A reminder that is put on a lever. The lever cannot move until it is taken off.",
    "Control table": "The list of a station's routes, with all that each one needs and locks.",
    "Crossover": "Two points that lead from one track to the track beside it, and move together.",
    "Describer": "The short name that a train bears on the plan, such as TRI3 for Trelleborg-in-3.",
    "Detection": "The proof, from contacts on a point, that it really lies normal or reverse.",
    "Diamond": "A place where two tracks cross, and a train cannot change from one to the other.",
    "Distant signal": "It tells a driver early whether the next main signal is at stop.",
    "Double slip": (
        "A crossing of two tracks at which a train can also change from one to the other."
    ),
    "Dwarf": (
        "A low signal for shunting. Its two lamps stand level for stop, slanting for caution and"
        " upright for clear."
    ),
    "Emergency release": (
        "Frees a route that a fault has left locked, after a delay. The signaller must first make"
        " sure that nothing is moving on it."
    ),
    "Entrance and exit": "The signal at which a route begins, and the place at which it ends.",
    "Facing point": "A point that a train meets where the track divides. The reverse is trailing.",
    "Flank protection": (
        "Points and signals beside a route, held so that nothing can run into the side of a train."
    ),
    "Flicker": "A track circuit that misreads for a moment.",
    "Frame": "The row of levers, switches or buttons from which a station is worked.",
    "Home signal": "The main signal at which a train enters a station.",
    "Interlocking": "The logic that refuses any move of a signal or a point that would be unsafe.",
    "Joint": "The insulated gap in the rails at which one track circuit ends and the next begins.",
    "Limit of shunt": "The mark beyond which a shunting movement may not go.",
    "Lineman": "The person who mends the signalling equipment.",
    "Local working": "A point is handed over to someone on the ground, who throws it there.",
    "Loss of shunt": (
        "A track circuit reads clear although a train is on it, as it may on rusty rails."
    ),
    "Main signal": "A signal at which a train must stop unless it shows proceed.",
    "Neck": (
        "A length of track on to which a shunting movement draws out, in order to change direction."
    ),
    "Normal and reverse": (
        "The two positions of a point or a lever. Normal is where it rests. Some panels say plus"
        " and minus."
    ),
    "Overlap": "Track beyond the signal at a route's end, kept clear in case a train slides past.",
    "Plant": "A station's points, signals and interlocking, taken as a whole.",
    "Point": "The place where one track becomes two. It is also called a switch or a turnout.",
    "Repeater": "A signal that shows what another shows, where that one is hard to see.",
    "Route": (
        "The way from one signal to the next, with its points set and locked for one movement."
    ),
    "Safety point": "A point that leads a runaway off the line. It is also called a trap point.",
    "Scotch block": (
        "A block on the rail that stops or derails a vehicle before it reaches the line."
    ),
    "Sectional release": (
        "A route is freed piece by piece behind its train, and not all at the end."
    ),
    "Shunting": (
        "Moving vehicles within a station, slowly enough to stop short of anything in the way."
    ),
    "Span": "The part of a bridge that lifts to let a vessel through.",
    "Spent lever": (
        "A signal lever that is still pulled after its train has put the signal to stop."
    ),
    "Starting signal": "The main signal at which a train leaves a platform or a station.",
    "Time release": "The time for which approach locking holds a route that has been cancelled.",
    "Toe": "The end of a point at which there is only one track.",
    "Track circuit": (
        "A length of track that reports whether a vehicle is on it. It is also called a section."
        " If it fails, it reads occupied."
    ),
    "Working": (
        "All that a train is booked to do: where it goes, in order, and what its crew does there."
    ),
}
