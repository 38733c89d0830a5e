"""Who is in the class: the keys that show a browser to be the teacher's, and the pupils present."""

import hashlib
import secrets
import time
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from recognizer.letter.networks import LetterModel

SCHOOL_DAY = 12 * 3600  # seconds
TICKET_LIFE = 45  # seconds
GONE_AFTER = 15.0  # seconds without a word from a browser; one that is awake asks every three


def _hash_of(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()


def _matches(key: str | None, known_hash: str) -> bool:
    """Is this the key with that hash? Nothing matches an empty hash."""
    return secrets.compare_digest(_hash_of(key or "").encode(), known_hash.encode())


@dataclass(eq=False)
class TeacherKeys:
    """The keys of the teacher's browser and phone. Their hashes are stored, to outlast a restart.

    The class may glimpse the phone's QR code, so that does not hold the teacher's secret. It holds
    a ticket that works once, for a short while, and gives a key that can be taken away again.
    """

    board: str = ""  # the hash of the secret that was last used, perhaps before a restart
    phone: str = ""  # the hash of the signed-in phone's key
    until: float = 0.0  # by the wall clock; a later start forgets both
    secret: str = field(default_factory=partial(secrets.token_urlsafe, 16))  # new at each start
    ticket: str = ""
    ticket_ends: float = 0.0

    @classmethod
    def from_stored(cls, stored: Any) -> "TeacherKeys":
        if not stored or float(stored["until"]) < time.time():
            return cls()
        return cls(str(stored["board"]), str(stored["phone"]), float(stored["until"]))

    def to_stored(self) -> dict[str, Any]:
        return {"board": self.board, "phone": self.phone, "until": self.until}

    def is_board(self, key: str | None) -> bool:
        return _matches(key, _hash_of(self.secret)) or _matches(key, self.board)

    def is_teacher(self, key: str | None) -> bool:
        return self.is_board(key) or _matches(key, self.phone)

    def let_board_in(self, secret: str) -> str | None:
        """The key for a browser that brings this start's secret. It ends earlier starts' keys."""
        if not _matches(secret, own_hash := _hash_of(self.secret)):
            return None
        if self.board != own_hash:
            self.board, self.phone = own_hash, ""
        self.until = time.time() + SCHOOL_DAY
        return secret

    @property
    def has_ticket(self) -> bool:
        return bool(self.ticket) and time.monotonic() < self.ticket_ends

    def new_ticket(self) -> str:
        """A ticket for the phone, in place of any earlier one."""
        self.ticket, self.ticket_ends = secrets.token_urlsafe(12), time.monotonic() + TICKET_LIFE
        return self.ticket

    def end_ticket(self) -> None:
        self.ticket = ""

    def let_phone_in(self, ticket: str) -> str | None:
        """The key for the phone that brings the ticket. An earlier phone is signed out."""
        if not (self.has_ticket and _matches(ticket, _hash_of(self.ticket))):
            return None
        key = secrets.token_urlsafe(16)
        self.ticket, self.phone = "", _hash_of(key)
        return key


@dataclass(eq=False)
class Attendance:
    """Which pupils are connected, and which model each one's screen has received."""

    models: dict[str, LetterModel | None] = field(default_factory=dict)  # by the pupil's tag
    heard_at: dict[str, float] = field(default_factory=dict)

    def note_screen(self, pupil: str, model: LetterModel | None) -> None:
        """Record that this pupil's screen has been drawn with this model of the class."""
        self.models[pupil] = model
        self.note_heard_from(pupil)

    def note_heard_from(self, pupil: str) -> None:
        if pupil in self.models:
            self.heard_at[pupil] = time.monotonic()

    def forget(self, pupil: str) -> None:
        self.models.pop(pupil, None)

    def count(self, model: LetterModel | None) -> tuple[int, int]:
        """How many pupils are connected, and how many of them have `model`."""
        since = time.monotonic() - GONE_AFTER
        models = self.models.copy().items()
        present = [own for pupil, own in models if self.heard_at.get(pupil, since) > since]
        return len(present), sum(own is model for own in present)
