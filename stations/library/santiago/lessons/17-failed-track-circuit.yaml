format: 1
station: santiago
title: A failed track circuit
about: The diagram shows a train that is not there. Talk a real one past the signal.
briefing: >
  A track circuit sends a current along the rails to a relay, and a train's wheels cut it off. A
  broken wire or a flat battery does just the same. That is deliberate: a failure shows a train
  that is not there, and never hides one that is.

  The signal will not clear, but the railway must go on. Once you are sure that the track is empty,
  you may authorise the driver to pass the signal at stop. He goes slowly, and on your word alone.
closing: Set the points, make sure of the track, and only then give your word.
without: [route]
grace: 4m
tasks:
  - say: >
      Platform II shows occupied, and you can see from the window that it is empty. Acknowledge
      the alarm with {acknowledge}. Then try signal A, switch 13, for the Correo.
    hint: It will be refused, and that is the idea.
    meanwhile: [fail II, train Correo from coruna]
    never: NA is occupied
    otherwise: The Correo was let in before you had tried the signal for II.
    look: S2
    try: A clear
    solution: [acknowledge, refused A clear]
  - say: >
      The points lie right for II. Let the Correo come to a stand at A, so that you can speak to
      its driver. Then type {command}authorise A and Enter.
    look: A
    done: 6T is occupied
    never: III is occupied or IV is occupied
    otherwise: That was safe, but this time the Correo must have platform II.
    solution: [wait until Correo is stopped, authorise A]
  - say: He creeps in, ready to stop short of anything. See him to the platform.
    look: 6
    done: 6T is clear and Correo is stopped
