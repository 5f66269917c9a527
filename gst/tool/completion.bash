# shellcheck shell=bash
# Bash completion for hdrbrightness. The options and their values come from its own help.

_hdrbrightness() {
  local program=$1 word=$2 previous=$3 subcommand=${COMP_WORDS[1]} choices=
  local subcommands
  subcommands=$("$program" --help 2>/dev/null | sed -n 's/^  hdrbrightness \([a-z]*\) .*/\1/p')
  grep -qxF -e "$subcommand" <<<"$subcommands" || subcommand=scan
  # Bash splits --option=value at the equals sign.
  if [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD - 2]}; fi
  if [[ $word == = ]]; then word=; fi

  if [[ $word == -* ]]; then
    choices=$("$program" "$subcommand" --help 2>/dev/null | sed -n 's/^  \(--[a-z0-9-]*\).*/\1/p')
    choices+=" --help"
    if ((COMP_CWORD == 1)); then choices+=" --version"; fi
  elif ((COMP_CWORD == 1)); then
    choices=$subcommands
  elif [[ $previous == --scene ]]; then
    choices="night advert"
  elif [[ $previous =~ ^--(transfer|matrix|range|primaries|method|metrics)$ ]]; then
    choices=$("$program" "$subcommand" --help 2>/dev/null | sed -z 's/\n   \+/ /g' |
      sed -n "s/^  $previous=.*(\([^(]*\))\$/\1/p" | sed 's/, with + between//; s/,//g')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

# With no match, file names are offered.
complete -o default -F _hdrbrightness hdrbrightness
