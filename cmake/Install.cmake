include(CMakePackageConfigHelpers)

# The public library shows nothing but lexivox/lexivox.h. Its option structs may
# grow with each minor release, so that is part of its name.
add_library(lexivox SHARED $<TARGET_OBJECTS:lexivox_decoder>)
add_library(Lexivox::lexivox ALIAS lexivox)
target_link_libraries(lexivox PRIVATE lexivox_graph)
target_link_options(lexivox PRIVATE LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)
target_compile_features(lexivox PUBLIC cxx_std_17)
target_include_directories(lexivox INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/decoder/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(lexivox PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# The C functions that Vosk's bindings load.
add_library(lexivox-vosk SHARED tools/vosk/vosk_api.cc)
target_link_libraries(lexivox-vosk PRIVATE lexivox_vosk_parts lexivox)
target_link_options(lexivox-vosk PRIVATE LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/vosk_exports.map)
set_target_properties(lexivox-vosk PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0
  INSTALL_RPATH "$ORIGIN;$ORIGIN/..")
# They look for this name, which gets a folder of its own so as not to clash with Vosk's.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/vosk)
file(CREATE_LINK ../liblexivox-vosk.so.0 ${PROJECT_BINARY_DIR}/vosk/libvosk.so SYMBOLIC)

set(manual ${PROJECT_BINARY_DIR}/lexivox.1)
add_custom_command(OUTPUT ${manual}
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=${LEXIVOX_COMMAND_DIR}/lexivox -DOUTPUT=${manual}
          -DVERSION=${PROJECT_VERSION} -P ${CMAKE_CURRENT_LIST_DIR}/ManPage.cmake
  DEPENDS lexivox_program ${CMAKE_CURRENT_LIST_DIR}/ManPage.cmake)
string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
set(maintainer "The Lexivox developers <lexivox@packages.invalid>")
set(changelog ${PROJECT_BINARY_DIR}/changelog)
if(NOT EXISTS ${changelog})
  file(WRITE ${changelog} "lexivox (${PROJECT_VERSION}) unstable; urgency=medium\n\n"
    "  * Built from the source tree, whose history lists the changes.\n\n -- ${maintainer}  ${now}\n")
endif()
foreach(file ${manual} ${changelog})
  add_custom_command(OUTPUT ${file}.gz COMMAND gzip -9nkf ${file} DEPENDS ${file})
endforeach()
add_custom_target(lexivox_manual ALL DEPENDS ${manual}.gz ${changelog}.gz)

file(RELATIVE_PATH headers_from_libraries
  ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/lexivox.pc.in lexivox.pc @ONLY)
write_basic_package_version_file(LexivoxConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Lexivox)
install(TARGETS lexivox_program)
install(TARGETS lexivox_arc_plugin DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(TARGETS lexivox EXPORT LexivoxConfig)
install(TARGETS lexivox-vosk)
install(FILES ${PROJECT_BINARY_DIR}/vosk/libvosk.so DESTINATION ${CMAKE_INSTALL_LIBDIR}/lexivox)
install(FILES tools/vosk/vosk_api.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lexivox)
install(EXPORT LexivoxConfig NAMESPACE Lexivox:: DESTINATION ${cmake_folder})
install(FILES ${PROJECT_BINARY_DIR}/LexivoxConfigVersion.cmake DESTINATION ${cmake_folder})
install(FILES ${PROJECT_BINARY_DIR}/lexivox.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(DIRECTORY decoder/include/ TYPE INCLUDE)
install(FILES ${manual}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES tools/scripts/completion.bash
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME lexivox)
install(PROGRAMS tools/scripts/slurm-transcribe.sh DESTINATION ${CMAKE_INSTALL_DATADIR}/lexivox)
install(DIRECTORY models DESTINATION ${CMAKE_INSTALL_DATADIR}/lexivox)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/lexivox)
install(FILES README.md LICENSE cmake/copyright ${changelog}.gz DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/lexivox)

file(WRITE ${PROJECT_BINARY_DIR}/shlibs
  "liblexivox ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR} lexivox\nliblexivox-vosk 0 lexivox\n")
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME lexivox)
set(CPACK_PACKAGE_CONTACT ${maintainer})
set(CPACK_PACKAGE_DESCRIPTION "Transcribes and aligns speech, live or from files, with GMM or neural models.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/triggers ${PROJECT_BINARY_DIR}/shlibs)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
list(APPEND CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR})
set(CPACK_DEBIAN_PACKAGE_DEPENDS 
  "pocketsphinx-en-us, liblingua-en-tagger-perl, libcurl4, ca-certificates")
string(REGEX MATCH "^[0-9]+" icu_release "${icu_VERSION}")
string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libicu${icu_release}")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ffmpeg, libfst-tools")
include(CPack)
