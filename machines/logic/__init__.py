"""Tables, guards, the device base, the clock and settling. It knows no route or signal."""
