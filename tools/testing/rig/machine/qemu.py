# SPDX-License-Identifier: GPL-2.0
"""What the rig's machines share: a QEMU process, its folder, its console and its end."""

import socket
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Self

from .agent import Agent


class Machine(Agent):
    """A machine under QEMU. Leaving its `with` block switches it off.

    QEMU runs in `folder`. Its command has to send the kernel's log to the file "console", and
    to give the guest the character device "agent".
    """

    def __init__(self) -> None:
        channel, self._qemus_end = socket.socketpair()
        super().__init__(channel)
        self._at_stop = ExitStack()
        self._at_stop.enter_context(channel)
        folder = tempfile.TemporaryDirectory(prefix="nhd-oled-")
        self.folder = Path(self._at_stop.enter_context(folder))
        (self.folder / "console").touch()

    @contextmanager
    def _booting(
        self, command: Sequence[str], timeout: float, pass_fds: Sequence[int] = ()
    ) -> Iterator[None]:
        """Start QEMU and wait for the agent. Stop it if that fails, or the `with` block does."""
        try:
            with self._qemus_end as end:
                # With setpriv, QEMU ends with this process, however that ends.
                command = ["setpriv", "--pdeathsig", "KILL", *command]
                command += ["-chardev", f"socket,id=agent,fd={end.fileno()}"]
                inherited = end.fileno(), *pass_fds
                self._qemu = subprocess.Popen(
                    command, cwd=self.folder, stdin=subprocess.DEVNULL, pass_fds=inherited
                )
            # The last callback runs first.
            self._at_stop.callback(self._qemu.wait)
            self._at_stop.callback(self._qemu.kill)
            self._exchange(b"", 8, timeout=timeout)
            yield
        except BaseException:
            self.stop()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def stop(self) -> None:
        """Pull the plug."""
        self.lost = True
        self._at_stop.close()

    def console(self) -> str:
        """Return the serial console's text since the boot."""
        return (self.folder / "console").read_text(errors="replace")

    def last_words(self) -> str:
        return "\n".join(self.console().splitlines()[-80:])
