"""`spansage users`."""

import sys
from typing import Annotated

import typer

from spansage.cli.options import DEFAULT_DATABASE, Db, Lang
from spansage.engine.errors import InputError, quote
from spansage.engine.reading.decoding import decode
from spansage.engine.text import Language, Text
from spansage.storage import users
from spansage.storage.database import Database

Name = Annotated[str, typer.Argument(help="The name to log in with.")]
_ROLE_HELP = "An author may also change rules and delete consultations."
_RoleArgument = Annotated[users.Role, typer.Argument(help=_ROLE_HELP)]
_RoleOption = Annotated[users.Role, typer.Option(help=_ROLE_HELP)]


def register(app: typer.Typer) -> None:
    """Add the group of commands."""
    group = typer.Typer(no_args_is_help=True, help="Manage who may log in to the server.")
    for command in (add, password, role, remove):
        group.command()(command)
    group.command("list")(list_users)
    app.add_typer(group, name="users")


def _new_password(lang: Language) -> str:
    if sys.stdin.isatty():
        label, again = Text("Password", "パスワード")[lang], lang == "en" or "パスワード（確認）"
        return typer.prompt(label, hide_input=True, confirmation_prompt=again, err=True)
    return decode(sys.stdin.buffer.read(), Text("standard input", "標準入力")[lang]).partition(
        "\n"
    )[0]


def add(
    name: Name, role: _RoleOption = "inspector", db: Db = DEFAULT_DATABASE, lang: Lang = "en"
) -> None:
    """Add a user. The password is asked for, or read from a pipe."""
    name = " ".join(name.split())
    with Database(db) as database:
        if any(user.name.lower() == name.lower() for user in users.list_users(database)):
            raise InputError(
                Text(
                    f"there is already a user named {quote(name)}",
                    f"ユーザー {quote(name)} は既に登録されています",
                )
            )
        users.save_user(database, users.User(name, role), _new_password(lang))
    print(Text(f"Added {name} as {role}", f"{name} を追加しました（権限：{role}）")[lang])


def password(name: Name, db: Db = DEFAULT_DATABASE, lang: Lang = "en") -> None:
    """Give a user a new password. This logs them out, and unlocks a locked account."""
    with Database(db) as database:
        users.save_user(database, users.get_user(database, name), _new_password(lang))
    print(Text(f"Changed the password of {name}", f"{name} のパスワードを変更しました")[lang])


def role(name: Name, role: _RoleArgument, db: Db = DEFAULT_DATABASE, lang: Lang = "en") -> None:
    """Change a user's role."""
    with Database(db) as database:
        users.set_role(database, users.get_user(database, name), role)
    print(Text(f"{name} is now an {role}", f"{name} の権限を {role} に変更しました")[lang])


def remove(name: Name, db: Db = DEFAULT_DATABASE, lang: Lang = "en") -> None:
    """Remove a user. Their answers stay, under their name."""
    with Database(db) as database:
        users.remove_user(database, users.get_user(database, name))
    print(Text(f"Removed {name}", f"{name} を削除しました")[lang])


def list_users(db: Db = DEFAULT_DATABASE, lang: Lang = "en") -> None:
    """List the users and their roles."""
    with Database(db) as database:
        for user in users.list_users(database):
            print(f"{user.name}\t{user.role}")
