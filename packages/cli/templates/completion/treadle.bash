# Completion of treadle and treadlew for bash.
_treadle() {
  local kind word description
  COMPREPLY=()
  {
    IFS= read -r kind
    # shellcheck disable=SC2034
    while IFS=$'\t' read -r word description; do
      printf -v word %q "$word"
      COMPREPLY+=("$word")
    done
    # Only the command's own word is evaluated, since it may be an alias or start with ~.
  } < <(line=${COMP_LINE:0:COMP_POINT} && eval "$1"' __complete "$line" "$2"' 2>/dev/null </dev/null)
  # The bash of macOS is too old to have compopt.
  case $kind in
    files) compopt -o default 2>/dev/null ;;
    folders) compopt -o dirnames 2>/dev/null ;;
  esac
  return 0
}
complete -F _treadle treadle treadlew
