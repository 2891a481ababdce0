# The Python package's part in C. backend.py puts it into the wheel, beside the library.
add_library(stein_python MODULE pack.c session.c)
set_target_properties(stein_python PROPERTIES OUTPUT_NAME stein_session INSTALL_RPATH "$ORIGIN"
                      BUILD_WITH_INSTALL_RPATH ON)
target_include_directories(stein_python PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(stein_python PRIVATE stein_library Threads::Threads)
target_link_options(stein_python PRIVATE LINKER:--as-needed)
