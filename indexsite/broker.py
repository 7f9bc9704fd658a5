"""The embedded broker: kombu's filesystem transport, but a message appears whole or not at all."""

import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps


class Channel(filesystem.Channel):  # type: ignore[misc]
    def _put(self, queue: str, payload: object, **_: Any) -> None:
        # kombu writes in place, and a worker that reads the file while it is still empty stops.
        path = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4()}.{queue}.msg")
        draft = path.with_suffix(".draft")
        draft.write_text(dumps(payload))
        draft.rename(path)


class Transport(filesystem.Transport):  # type: ignore[misc]
    Channel = Channel

    def establish_connection(self) -> Any:
        Path(self.client.transport_options["data_folder_out"]).mkdir(exist_ok=True)
        return super().establish_connection()
