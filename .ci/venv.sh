# Sourced by ./run and ./check, which set $venv.

# A moved or copied environment still runs the programs and the code of its old folder.
venv_is_sound() {
  [ -x "$venv/bin/python" ] && [ -x "$venv/bin/pip" ] &&
    [[ $(grep -s '^command = ' "$venv/pyvenv.cfg") == *" $venv" ]]
}

ensure_venv() {
  venv_is_sound && return
  [ ! -d "$venv" ] || echo ".venv was made in another place or is broken; making it again." >&2
  "${PYTHON:-python3}" -m venv --clear "$venv" >&2
}
