# SPDX-License-Identifier: GPL-2.0
"""This process's share of one panel. The glass has one picture: the last that anybody drew.

The framebuffer comes back when the last program has ended, even by a signal. So it is kept fit
for that at all times: it has a picture that is to stay, or else nothing but the console's text.
"""

from __future__ import annotations

import atexit
import errno
import os
import threading
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from PIL import Image

from . import find
from .backlight import Backlight
from .card import Card
from .errors import JOIN_VIDEO, NoPanel, NoPermission, PanelError, WrongMode
from .framebuffer import Framebuffer


def _is_left_behind() -> bool:
    """Return whether this is a daemon thread that still runs while the program ends."""
    return threading.current_thread().daemon and not threading.main_thread().is_alive()


class Screen:
    """Opens the panel whenever it has something to show, and keeps it open until release()."""

    def __init__(self, folder: Path) -> None:
        self.name = folder.name
        self.folder = folder
        # Guards all state, also the chip's. A signal handler may draw while its thread holds it.
        self.lock = threading.RLock()
        self._backlight = Backlight(folder)
        self._card: Card | None = None
        self._framebuffer: Framebuffer | None = None
        self._picture: Image.Image | None = None
        self._is_in_framebuffer = False
        self._was_released = False
        card = self._open()
        self.size, self.has_greys = card.size, card.has_greys
        # Programs keep their picture by putting a function that does nothing in cleanup()'s place.
        atexit.register(self.release, keep=True)
        os.register_at_fork(after_in_child=self._leave_to_parent)

    def _open(self) -> Card:
        if self._card is None:
            card = find.node(self.folder, find.CARD)
            framebuffer = find.node(self.folder, find.FRAMEBUFFER)
            if card is None and self.folder.exists():
                cure = 'give a container "--device /dev/fb-oled --device /dev/dri/oled"'
                raise NoPanel(f"/dev/dri has no node for {self.name}: {cure}")
            try:
                self._framebuffer = Framebuffer(framebuffer) if framebuffer else None
                self._card = Card(card or str(self.folder))
            except PermissionError as error:
                raise NoPermission(f"no permission for {error.filename}: {JOIN_VIDEO}") from None
            except OSError as error:
                raise self._explain(error) from None
        return self._card

    def _close(self) -> None:
        card, self._card = self._card, None
        framebuffer, self._framebuffer = self._framebuffer, None
        for each in card, framebuffer:
            if each:
                each.close()

    def _leave_to_parent(self) -> None:
        """After a fork. DRM lets only the process that opened a card become its master."""
        self.lock = threading.RLock()
        self._backlight.forget()
        self._close()

    def _explain(self, error: OSError) -> PanelError:
        if error.errno == errno.EBUSY:
            card = find.node(self.folder, find.CARD)
            return NoPermission(
                f'another program holds {self.name}: end it ("fuser -v {card}" names it)'
            )
        return NoPanel(f'cannot use {self.name} ({error}): "nhd-oled doctor" tells why')

    def check_size(self, size: tuple[int, int]) -> None:
        if size == self.size:
            return
        across, down = self.size
        if down > across:
            cure = "take rotate out of the panel's line in config.txt, since the program turns it"
        else:
            cure = f"give it width={across}, height={down} or --width {across} --height {down}"
        raise WrongMode(
            f"the program asks for {size[0]}x{size[1]}, but {self.name} is {across}x{down}: {cure}"
        )

    def show(self, grey: Image.Image | None, keep: bool = False) -> None:
        """Show a picture, or with None switch the glass off. `keep` makes it outlast a kill."""
        with self.lock:
            if self._was_released and _is_left_behind():
                return
            card = self._card or self._open()
            try:
                card.as_master(lambda: self._draw(card, grey, keep))
            except OSError as error:
                # The panel may have been bound anew, so a later try needs a new card.
                self._close()
                raise self._explain(error) from None

    def _draw(self, card: Card, grey: Image.Image | None, keep: bool) -> None:
        if self._framebuffer and self._framebuffer.is_covered():
            # The cover's command shows the framebuffer, beside its own picture and after it.
            self._picture, self._is_in_framebuffer = grey, True
            card.last_shown = card.last_shown or 0
            return self._framebuffer.write(grey or Image.new("L", self.size))
        has_older_picture = self._is_in_framebuffer or card.shown() != card.last_shown
        self._picture, self._is_in_framebuffer = grey, keep and grey is not None
        if self._framebuffer and keep and grey is not None:
            self._framebuffer.write(grey)
        if grey is None:
            card.switch_off()
        else:
            card.show(grey, keep)
        if self._framebuffer and has_older_picture and not self._is_in_framebuffer:
            self._framebuffer.clear()

    def kept_picture(self) -> Image.Image:
        """Return what an earlier program has left in the framebuffer, or the console has."""
        with self.lock:
            self._open()
            return self._framebuffer.read() if self._framebuffer else Image.new("L", self.size)

    def set_contrast(self, contrast: float) -> None:
        try:
            self._backlight.set_contrast(contrast)
        except OSError as error:
            raise self._explain(error) from None

    def wake(self) -> None:
        """See to it that the next picture lights a panel that has gone idle, even if unchanged."""
        with suppress(OSError):
            if int((self.folder / "idle_timeout").read_text()) and not self._backlight.wake():
                self.show(None)

    def _was_covered(self) -> bool:
        """Return whether a cover has moved this program's picture into the framebuffer."""
        picture, framebuffer = self._picture, self._framebuffer
        return bool(picture and picture.getbbox() and framebuffer and framebuffer.holds(picture))

    def _draw_last(self, card: Card, keep: bool) -> None:
        if not card.shown():  # Whoever switched the glass off, no picture may come back.
            self._draw(card, None, keep=False)
        elif not card.shows_own_picture() and not self._was_covered():
            pass
        elif not keep:
            self._draw(card, Image.new("L", self.size), keep=False)
        elif not self._is_in_framebuffer:
            self._draw(card, self._picture, keep=True)

    def release(self, keep: bool) -> Image.Image | None:
        """Let go. Without `keep`, the old brightness returns, with darkness or the console.

        If this program has drawn, return what is left in the framebuffer.
        """
        with self.lock, suppress(OSError, PanelError):  # The panel may be gone, or held.
            try:
                if (card := self._card) and card.last_shown is not None:
                    card.as_master(partial(self._draw_last, card, keep))
                    card.wait()
                    return self.kept_picture()
            finally:
                self._was_released = True
                self._close()
                if keep:
                    self._backlight.forget()
                else:
                    self._backlight.restore()
        return None


@cache
def screen(folder: Path) -> Screen:
    """Return the one Screen of a panel. Some programs make a new device for every picture."""
    return Screen(folder)
