# Writes the manual page OUTPUT from the help of PROGRAM, so the two cannot differ.

function(add_command_help)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
  string(JOIN " " title lexivox ${ARGN})
  string(REPLACE "\\" "\\e" text "${help}")
  string(REPLACE "-" "\\-" text "${text}")
  file(APPEND ${OUTPUT} ".SS ${title}\n.nf\n${text}.fi\n")
  string(REGEX MATCH "Subcommands:(\n  [^\n]*)+" section "${help}")
  string(REGEX MATCHALL "\n  [a-z]+" names "${section}")
  foreach(name ${names})
    string(STRIP ${name} name)
    add_command_help(${ARGN} ${name})
  endforeach()
endfunction()

file(WRITE ${OUTPUT} ".TH LEXIVOX 1 \"\" \"Lexivox ${VERSION}\"
.SH NAME
lexivox \\- fast streaming speech recognition
.SH COMMANDS
")
add_command_help()
file(APPEND ${OUTPUT} ".SH EXIT STATUS
0 when done, 1 if some input or output failed, 2 for wrong usage.
.SH FILES
Compiled models are cached in $XDG_CACHE_HOME/lexivox or ~/.cache/lexivox, and may be deleted.
.SH SEE ALSO
The manual in share/doc/lexivox/docs under the installation prefix.
")
