# What `cmake --install` and CPack deliver. No file holds the prefix, so it may be chosen at
# installation and the whole tree may be moved.
include(CMakePackageConfigHelpers)
set(package_source ${CMAKE_CURRENT_LIST_DIR})
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/stein)

# Dependencies from a cluster's modules are found again where they were found at the build. The
# build tree gets the same path, since CMake's padding of it would add the working directory.
set_target_properties(stein stein_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON
                      BUILD_WITH_INSTALL_RPATH ON)

install(TARGETS stein)
install(TARGETS stein_library EXPORT stein-targets)
install(FILES include/stein.h TYPE INCLUDE)

install(EXPORT stein-targets NAMESPACE stein:: DESTINATION ${package_folder})
write_basic_package_version_file(stein-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${package_source}/stein-config.cmake ${PROJECT_BINARY_DIR}/stein-config-version.cmake
        DESTINATION ${package_folder})

file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE pc_mpi_cflags)
list(JOIN pc_mpi_cflags " " pc_mpi_cflags)
list(JOIN MPI_C_LIBRARIES " " pc_mpi_libs)
configure_file(${package_source}/stein.pc.in stein.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/stein.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES docs/stein.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY docs/ TYPE DOC PATTERN stein.1 EXCLUDE)
install(FILES ${package_source}/stein.bash RENAME stein
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY jobs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/stein/jobs USE_SOURCE_PERMISSIONS
        FILES_MATCHING PATTERN *.sbatch PATTERN *.sh PATTERN package EXCLUDE PATTERN examples EXCLUDE)
install(DIRECTORY jobs/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/stein)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The stein project")
set(CPACK_PACKAGE_DESCRIPTION "stein indexes a weighted graph once, across MPI ranks, and then answers \
exact\nSteiner tree queries and keyword searches. Includes the C library and its header.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# The last three are loaded on first use, so dpkg-shlibdeps does not see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, libexpat1, libraptor2-0, libarchive13")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "graphviz, libopenmpi-dev")

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME stein-${PROJECT_VERSION})
set(CPACK_VERBATIM_VARIABLES ON)
string(REGEX REPLACE "[][+.*()^$?|]" "\\\\\\0" source_pattern "${PROJECT_SOURCE_DIR}")
string(REGEX REPLACE "[][+.*()^$?|]" "\\\\\\0" binary_pattern "${PROJECT_BINARY_DIR}")
set(CPACK_SOURCE_IGNORE_FILES "^${source_pattern}/(\\.git|build[^/]*)(/|$)" "^${binary_pattern}/"
    "/(__pycache__|\\.[a-z]+_cache)/" "/_CPack_Packages/" "\\.deb$" "/stein-[0-9.]+\\.tar\\.gz$")
include(CPack)
