# What pip installs in the folder of the Python package, beside its source.
set(data ${CMAKE_INSTALL_DATADIR}/lexivox)
install(TARGETS lexivox_program)
install(TARGETS lexivox_python DESTINATION .)
install(DIRECTORY models DESTINATION ${data})
install(FILES python/lexivox.service DESTINATION ${data})

set(sphinx ${data}/models/pocketsphinx-en-us)
install(DIRECTORY ${LEXIVOX_MODEL_DIR}/en-us DESTINATION ${sphinx})
install(FILES ${LEXIVOX_MODEL_DIR}/cmudict-en-us.dict ${LEXIVOX_MODEL_DIR}/en-us.lm.bin
  DESTINATION ${sphinx})
install(FILES /usr/share/doc/pocketsphinx-en-us/copyright DESTINATION ${sphinx} OPTIONAL)
