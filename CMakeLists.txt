cmake_minimum_required(VERSION 3.18)
project(stein VERSION 1.1.0 DESCRIPTION "Exact Steiner trees from a sharded index" LANGUAGES C)

option(STEIN_TESTS "Build the tests (needs CUnit)" OFF)
option(STEIN_WERROR "Treat warnings as errors" OFF)
option(STEIN_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(STEIN_STATIC_HDF5 "Link HDF5 into the program where possible, for a quicker start" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
                    -Wmissing-prototypes -Wformat=2 -Wvla -Wundef)
if(STEIN_WERROR)
  add_compile_options(-Werror)
endif()
if(STEIN_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(Threads REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(Xxhash REQUIRED IMPORTED_TARGET libxxhash)
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
# From version 5.2 on, METIS leaves its GKlib to be linked by the caller.
get_filename_component(metis_folder ${METIS_LIBRARY} DIRECTORY)
find_library(GKLIB_LIBRARY GKlib HINTS ${metis_folder})
set(metis_libraries ${METIS_LIBRARY} $<$<BOOL:${GKLIB_LIBRARY}>:${GKLIB_LIBRARY}>)
include(GNUInstallDirs)
include(jobs/package/hdf5.cmake)

# One archive a layer. Each links only the layer below it, which keeps dependencies one way.
file(GLOB_RECURSE src_sources CONFIGURE_DEPENDS src/*.c)
# Only these files use more than the baseline instructions, and only after a check at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(src/sharded/sweep/kernels/avx2.c src/sharded/sweep/kernels/avx2_narrow.c
                              PROPERTIES COMPILE_OPTIONS "-mavx2;-mbmi;-mbmi2")
  set_source_files_properties(src/sharded/sweep/kernels/avx512.c
                              PROPERTIES COMPILE_OPTIONS "-mavx512bw;-mbmi;-mbmi2")
else()
  list(FILTER src_sources EXCLUDE REGEX "/kernels/avx")
endif()
add_library(stein_src STATIC ${src_sources})
target_include_directories(stein_src PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(stein_src SYSTEM PUBLIC ${METIS_INCLUDE_DIR})
target_link_libraries(stein_src PUBLIC ${metis_libraries} PkgConfig::Utf8proc PkgConfig::Xxhash Threads::Threads m)

add_subdirectory(io)

file(GLOB_RECURSE mpi_sources CONFIGURE_DEPENDS mpi/*.c)
list(FILTER mpi_sources EXCLUDE REGEX "/mpi/(cli|python)/[^/]*$")
add_library(stein_mpi STATIC ${mpi_sources})
target_include_directories(stein_mpi PUBLIC include)
set_source_files_properties(mpi/api/context.c PROPERTIES
                            COMPILE_DEFINITIONS STEIN_VERSION="${PROJECT_VERSION}")
target_link_libraries(stein_mpi PUBLIC stein_io MPI::MPI_C Threads::Threads)

add_library(stein_library SHARED $<TARGET_OBJECTS:stein_mpi>)
set_target_properties(stein_library PROPERTIES OUTPUT_NAME stein EXPORT_NAME stein
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(stein_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(stein_library PUBLIC MPI::MPI_C PRIVATE stein_mpi)
target_link_options(stein_library PRIVATE LINKER:--as-needed
                    LINKER:--version-script=${PROJECT_SOURCE_DIR}/jobs/package/exports.map)

# The program holds its own copy of the library, so that it starts quickly and runs from any path.
file(GLOB cli_sources CONFIGURE_DEPENDS mpi/cli/*.c)
add_library(stein_cli OBJECT ${cli_sources})
target_include_directories(stein_cli PRIVATE ${PROJECT_SOURCE_DIR} include)
target_link_libraries(stein_cli PUBLIC MPI::MPI_C Threads::Threads)
# SimGrid loads the program as a library, and looks for its main function.
set_target_properties(stein_cli PROPERTIES C_VISIBILITY_PRESET default)
add_executable(stein)
set_target_properties(stein PROPERTIES PREFERS_STATIC_HDF5 ON)
target_link_libraries(stein PRIVATE stein_cli stein_mpi)
target_link_options(stein PRIVATE LINKER:--as-needed)

add_subdirectory(mpi/python)
include(jobs/package/install.cmake)

if(STEIN_TESTS)
  # This links only as long as the program uses nothing but the public functions.
  add_executable(stein_on_library)
  target_link_libraries(stein_on_library PRIVATE stein_cli stein_library)
  enable_testing()
  add_subdirectory(tests)
endif()
