"""The least that a Textual program can be: it counts keys, and flashes one lamp."""

from textual.app import App
from textual.widgets import Static


class Bare(App):
    keys, lit = 0, True

    def compose(self):
        self.count, self.lamp = Static("0 keys"), Static("*")
        self.lamp.styles.width = 1
        yield self.count
        yield self.lamp

    def on_mount(self):
        self.set_interval(0.5, self.flash)

    def flash(self):
        self.lit = not self.lit
        self.lamp.update("*" if self.lit else ".", layout=False)

    def on_key(self):
        self.keys += 1
        self.count.update(f"{self.keys} keys", layout=False)


if __name__ == "__main__":
    Bare().run(mouse=False)
