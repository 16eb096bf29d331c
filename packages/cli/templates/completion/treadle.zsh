#compdef treadle treadlew treadle.js
# Completion of treadle and treadlew for zsh.
_treadle() {
  local typed="${words[1,CURRENT-1]} $QIPREFIX$PREFIX" entry word
  local -a answer candidates
  # Only the command's own word is evaluated, since it may start with ~.
  answer=("${(@f)$(eval "$words[1]"' __complete "$typed"' 2>/dev/null </dev/null)}")
  case $answer[1] in
    files) compset -P '--*='; _files ;;
    folders) compset -P '--*='; _files -/ ;;
    *)
      for entry in "${(@)answer[2,-1]}"; do
        word=${entry%%$'\t'*}
        candidates+=("${${word//\\/\\\\}//:/\\:}:${entry#*$'\t'}")
      done
      _describe 'task, command or flag' candidates
      ;;
  esac
}

# This file may be sourced, or be found in fpath as _treadle.
if [[ $funcstack[1] == _treadle ]]; then
  _treadle "$@"
else
  compdef _treadle treadle treadlew treadle.js
fi
