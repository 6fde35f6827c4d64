# SPDX-License-Identifier: GPL-2.0
"""The host's end of python_prompt.py: a Python in the guest that does as it is told."""

import ast
import os
from pathlib import Path

from rig.machine.agent import ARENA

SLOW = 300  # Seconds that Python may take under KASAN on a busy machine
PROMPT = Path(__file__).with_name("python_prompt.py")


class Prompt:
    """A running python_prompt.py."""

    def __init__(self, guest, python, name="program"):
        self.guest, self._files = guest, f"/tmp/{name}"
        self.pid = int(
            guest.sh(
                f"cd /tmp; rm -f {name}.*; mkfifo {name}.in {name}.out; {python} "
                f"{guest.path(PROMPT)} <{name}.in >{name}.out 2>{name}.errors & echo $!"
            )
        )
        self._in = guest.open(f"{self._files}.in", os.O_WRONLY)
        self._out = guest.open(f"{self._files}.out", os.O_RDONLY)

    @property
    def errors(self):
        return self.guest.read(f"{self._files}.errors")

    def _read(self):
        size, text = self.guest.call("read", self._out, ARENA, 4096, fetch=4096, timeout=SLOW)
        return text[:size].decode()

    def ask(self, code):
        line = f"{code!r}\n".encode()
        self.guest.call("write", self._in, ARENA, len(line), send=line)
        answer = ""
        while not answer.endswith("\n"):
            answer += (part := self._read())
            assert part, self.errors
        return ast.literal_eval(answer)

    def do(self, code):
        answer = self.ask(code)
        assert not answer, answer

    def load(self, picture):
        """Give the program a picture, as `image`."""
        self.guest.write("/tmp/picture", picture.pixels)
        image = f"Image.frombytes('L', {picture.size}, open('/tmp/picture', 'rb').read())"
        self.do(f"from PIL import Image; image = {image}")

    def draw(self, picture, device="device"):
        self.load(picture)
        self.do(f"{device}.display(image)")

    def end(self):
        """Let the program end, and return its standard error."""
        self.guest.close(self._in)
        assert self._read() == ""
        self.guest.close(self._out)
        return self.errors
