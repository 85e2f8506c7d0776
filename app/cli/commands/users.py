"""`spansage users`."""

import sys
from typing import Annotated

import typer

from spansage.cli.database_option import DEFAULT_DATABASE, Db
from spansage.engine.errors import InputError, quote
from spansage.engine.reading.decoding import decode
from spansage.storage import users
from spansage.storage.database import Database

Name = Annotated[str, typer.Argument(help="The name to log in with.")]
ROLE_HELP = "An author may also change rules and delete consultations."


def register(app: typer.Typer) -> None:
    group = typer.Typer(no_args_is_help=True, help="Manage who may log in to the server.")
    for command in (add, password, role, remove):
        group.command()(command)
    group.command("list")(list_users)
    app.add_typer(group, name="users")


def _new_password() -> str:
    if sys.stdin.isatty():
        return typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    return decode(sys.stdin.buffer.read(), "standard input").partition("\n")[0]


def add(
    name: Name,
    role: Annotated[users.Role, typer.Option(help=ROLE_HELP)] = "inspector",
    db: Db = DEFAULT_DATABASE,
) -> None:
    """Add a user. The password is asked for, or read from a pipe."""
    name = " ".join(name.split())
    with Database(db) as database:
        if any(user.name.lower() == name.lower() for user in users.list_users(database)):
            raise InputError(f"there is already a user named {quote(name)}")
        users.save_user(database, users.User(name, role), _new_password())
    print(f"Added {name} as {role}")


def password(name: Name, db: Db = DEFAULT_DATABASE) -> None:
    """Give a user a new password. It logs them out, and lifts a bar after failed logins."""
    with Database(db) as database:
        users.save_user(database, users.get_user(database, name), _new_password())
    print(f"Changed the password of {name}")


def role(
    name: Name,
    role: Annotated[users.Role, typer.Argument(help=ROLE_HELP)],
    db: Db = DEFAULT_DATABASE,
) -> None:
    """Change a user's role."""
    with Database(db) as database:
        users.set_role(database, users.get_user(database, name), role)
    print(f"{name} is now an {role}")


def remove(name: Name, db: Db = DEFAULT_DATABASE) -> None:
    """Remove a user. Their answers stay, under their name."""
    with Database(db) as database:
        users.remove_user(database, users.get_user(database, name))
    print(f"Removed {name}")


def list_users(db: Db = DEFAULT_DATABASE) -> None:
    """List the users and their roles."""
    with Database(db) as database:
        for user in users.list_users(database):
            print(f"{user.name}\t{user.role}")
