"""Users, their hashed passwords, and their logins."""

import hashlib
import hmac
import secrets
import threading
import time
import unicodedata
from dataclasses import dataclass
from typing import Literal

from spansage.engine.errors import InputError, quote
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.records.bridges import MAX_NAME_LENGTH, one_line

Role = Literal["inspector", "author"]

MIN_PASSWORD_LENGTH = 10
LOGIN_DURATION_S = 14 * 24 * 3600
ATTEMPT_WINDOW_S = 15 * 60
MAX_ATTEMPTS_PER_USER = 5
MAX_ATTEMPTS_PER_ADDRESS = 20
_SCRYPT_COST = (2**15, 8, 3)  # n, r and p; each hash takes 32 MB
_HASHING = threading.Semaphore(2)
_LOCKED = Text(
    "too many failed logins; wait {minutes} minutes",
    "ログインの失敗が続いています。{minutes}分待ってからやり直してください",
)


class LoginRefused(InputError):
    """Nobody is logged in, or the name or the password is wrong."""


class TooManyAttempts(LoginRefused):
    """The account or the address is locked for a while, after too many failed logins."""


@dataclass(frozen=True)
class User:
    """A user's name and role."""

    name: str
    role: Role

    def has_role(self, role: Role) -> bool:
        """Tell whether the user may act in a role. An author may also act as an inspector."""
        return self.role in (role, "author")


def _hash(password: str, salt: str, n: int, r: int, p: int) -> str:
    typed = unicodedata.normalize("NFKC", password).encode(errors="replace")
    with _HASHING:
        key = hashlib.scrypt(typed, salt=salt.encode(), n=n, r=r, p=p, maxmem=256 * n * r)
    return f"scrypt${n}${r}${p}${salt}${key.hex()}"


def _new_hash(password: str) -> str:
    return _hash(password, secrets.token_hex(16), *_SCRYPT_COST)


def _matches(password: str, stored: str) -> bool:
    _, n, r, p, salt, _ = stored.split("$")
    return hmac.compare_digest(_hash(password, salt, int(n), int(r), int(p)), stored)


def _token_hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def list_users(database: Database) -> list[User]:
    """Return all users, sorted by name."""
    return [User(*row) for row in database.rows("SELECT name, role FROM users ORDER BY name")]


def has_users(database: Database) -> bool:
    """Tell whether there is any user."""
    return bool(database.rows("SELECT 1 FROM users LIMIT 1"))


def get_user(database: Database, name: str) -> User:
    """Return a user by name, or raise NotFound."""
    query = "SELECT name, role FROM users WHERE name = ?"
    what = Text(f"user named {quote(name)}", f"利用者 {quote(name)} ")
    return User(*database.row(what, query, name))


def save_user(database: Database, user: User, password: str) -> None:
    """Add a user, or replace one. Replacing ends their logins and unlocks their account."""
    name = one_line(user.name, Text("the user's name", "利用者名"))
    if len(password) < MIN_PASSWORD_LENGTH:
        raise InputError(
            Text(
                f"a password needs at least {MIN_PASSWORD_LENGTH} characters",
                f"パスワードは{MIN_PASSWORD_LENGTH}文字以上にしてください",
            )
        )
    hashed = _new_hash(password)
    with database.write() as connection:
        connection.execute("DELETE FROM users WHERE name = ?", (name,))
        connection.execute("DELETE FROM login_attempts WHERE user = ?", (name,))
        connection.execute("INSERT INTO users VALUES (?, ?, ?)", (name, user.role, hashed))


def set_role(database: Database, user: User, role: Role) -> None:
    """Change a user's role."""
    database.execute("UPDATE users SET role = ? WHERE name = ?", role, user.name)


def remove_user(database: Database, user: User) -> None:
    """Delete a user."""
    database.execute("DELETE FROM users WHERE name = ?", user.name)


def log_in(database: Database, name: str, password: str, address: str) -> str:
    """Check a password, and return a token for `user_of`. Only the hash of it is stored."""
    name = one_line(name[:MAX_NAME_LENGTH], Text("the name", "利用者名"), required=False)
    _count_attempt(database, name, address)
    stored = database.rows("SELECT password_hash FROM users WHERE name = ?", name)
    if not stored:
        _new_hash(password)  # so that the time taken does not tell which names exist
    if not (stored and _matches(password, stored[0][0])):
        raise LoginRefused(
            Text("the name or the password is wrong", "利用者名またはパスワードが違います")
        )
    token = secrets.token_urlsafe(32)
    with database.write() as connection:
        connection.execute("DELETE FROM login_attempts WHERE user = ?", (name,))
        connection.execute("DELETE FROM logins WHERE expires < ?", (time.time(),))
        connection.execute(
            "INSERT INTO logins VALUES (?, ?, ?)",
            (_token_hash(token), name, time.time() + LOGIN_DURATION_S),
        )
    return token


def _count_attempt(database: Database, name: str, address: str) -> None:
    """Count an attempt before its password is checked, so that parallel attempts all count."""
    with database.write() as connection:
        lapsed = time.time() - ATTEMPT_WINDOW_S
        connection.execute("DELETE FROM login_attempts WHERE at < ?", (lapsed,))
        by_user, by_address = connection.execute(
            "SELECT total(user = ?), total(address = ?) FROM login_attempts", (name, address)
        ).fetchone()
        if by_user >= MAX_ATTEMPTS_PER_USER or by_address >= MAX_ATTEMPTS_PER_ADDRESS:
            raise TooManyAttempts(_LOCKED.format(minutes=ATTEMPT_WINDOW_S // 60))
        connection.execute(
            "INSERT INTO login_attempts VALUES (?, ?, ?)", (name, address, time.time())
        )


def log_out(database: Database, token: str) -> None:
    """End the login that has this token."""
    database.execute("DELETE FROM logins WHERE token_hash = ?", _token_hash(token))


def user_of(database: Database, token: str) -> User | None:
    """Return the user who is logged in with this token, if any."""
    found = database.rows(
        "SELECT name, role FROM logins JOIN users ON name = user"
        " WHERE token_hash = ? AND expires > ?",
        _token_hash(token),
        time.time(),
    )
    return User(*found[0]) if found else None
