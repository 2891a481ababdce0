# The readers, the store and the writers, with the libraries that only they use.
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
pkg_check_modules(Serd REQUIRED IMPORTED_TARGET serd-0)
pkg_check_modules(Jansson REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(Zstd REQUIRED IMPORTED_TARGET libzstd)
# These three are loaded when a file needs them, so only their headers and their place count here.
# expat bounds the expansion of entities from 2.4 on.
pkg_check_modules(Expat REQUIRED expat>=2.4)
pkg_check_modules(Raptor REQUIRED raptor2)
pkg_check_modules(Archive REQUIRED libarchive)

file(GLOB_RECURSE io_sources CONFIGURE_DEPENDS *.c)
add_library(stein_io STATIC ${io_sources})
target_link_libraries(stein_io PUBLIC stein_src stein_hdf5 PkgConfig::Serd PkgConfig::Jansson
                      ZLIB::ZLIB PkgConfig::Zstd BZip2::BZip2 LibLZMA::LibLZMA ${CMAKE_DL_LIBS})
target_include_directories(stein_io SYSTEM PRIVATE ${Expat_INCLUDE_DIRS} ${Raptor_INCLUDE_DIRS}
                           ${Archive_INCLUDE_DIRS})
set_source_files_properties(read/formats/xml.c PROPERTIES
                            COMPILE_DEFINITIONS LIBRARY_DIRECTORY="${Expat_LIBDIR}")
set_source_files_properties(read/formats/rdf_xml.c PROPERTIES
                            COMPILE_DEFINITIONS LIBRARY_DIRECTORY="${Raptor_LIBDIR}")
set_source_files_properties(read/container.c PROPERTIES
                            COMPILE_DEFINITIONS LIBRARY_DIRECTORY="${Archive_LIBDIR}")
