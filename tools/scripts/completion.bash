# Bash completion for lexivox. It reads the commands, flags and choices from --help.
_lexivox() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local command=("${COMP_WORDS[0]}") word help words
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $word =~ ^[a-z]+$ ]] || break
    command+=("$word")
  done
  help=$("${command[@]}" --help 2>/dev/null)
  if [[ $current == -* ]]; then
    words=$(grep -E '^  -' <<<"$help" | grep -oE '^  [-a-z0-9,]+' | tr , ' ')
  elif [[ $previous =~ ^--[-a-z]+$ ]]; then
    words=$(sed -n "s/^  $previous [^ ]*{\([^}]*\)}.*/\1/p" <<<"$help" | tr , ' ')
  else
    words=$(sed -n '/^Subcommands:/,/^$/s/^  \([a-z]*\).*/\1/p' <<<"$help")
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _lexivox lexivox
