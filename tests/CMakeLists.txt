pkg_check_modules(CUnit REQUIRED IMPORTED_TARGET cunit)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(stein_test_support STATIC ${support_sources})
target_link_libraries(stein_test_support PUBLIC stein_mpi PkgConfig::CUnit)

# unit/test_*.c run as one process; unit/ranks_*.c run under mpirun at several rank counts.
file(GLOB suites CONFIGURE_DEPENDS unit/*.c)
foreach(suite ${suites})
  get_filename_component(name ${suite} NAME_WE)
  add_executable(${name} ${suite})
  target_link_libraries(${name} PRIVATE stein_test_support)
  if(name MATCHES "^ranks_")
    foreach(ranks 1 2 3 8)
      add_test(NAME ${name}_${ranks} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/launch ${ranks} $<TARGET_FILE:${name}>)
    endforeach()
  else()
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
  endif()
endforeach()

# Up to 8 ranks an exchange has one stage; 11 need two, and leave a remainder.
foreach(name ranks_team ranks_mail)
  add_test(NAME ${name}_11 COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/launch 11 $<TARGET_FILE:${name}>)
endforeach()
# From 18 ranks on, the long parcels of a round are too many to be in flight together.
add_test(NAME ranks_mail_19 COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/launch 19 $<TARGET_FILE:ranks_mail>)
target_link_options(test_given_decomposition PRIVATE LINKER:--wrap=schedule_build)

# A program of release 1.0: that release's header comes before today's in the search path.
add_executable(compatibility compatibility.c)
target_include_directories(compatibility BEFORE PRIVATE fixtures/release-1.0)
target_link_libraries(compatibility PRIVATE stein_library)
add_test(NAME compatibility COMMAND compatibility ${CMAKE_CURRENT_SOURCE_DIR}/fixtures/format-1
                                    ${CMAKE_CURRENT_BINARY_DIR})

add_executable(generate bench/generate.c)
target_include_directories(generate PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(generate PRIVATE m)
add_executable(bandwidth bench/bandwidth.c)
target_link_libraries(bandwidth PRIVATE stein_mpi)

# fuzz/run links the fuzzer itself, with clang. This keeps its source compiling.
add_library(fuzz_reader OBJECT fuzz/fuzz_reader.c)
target_include_directories(fuzz_reader PRIVATE ${PROJECT_SOURCE_DIR})

add_subdirectory(faults)
