# The readers, the store and the writers, with the libraries that only they use.
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
pkg_check_modules(Serd REQUIRED IMPORTED_TARGET serd-0)
pkg_check_modules(Jansson REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(Zstd REQUIRED IMPORTED_TARGET libzstd)

file(GLOB_RECURSE io_sources CONFIGURE_DEPENDS *.c)
add_library(stein_io STATIC ${io_sources})
target_link_libraries(stein_io PUBLIC stein_src stein_hdf5 PkgConfig::Serd PkgConfig::Jansson
                      ZLIB::ZLIB PkgConfig::Zstd BZip2::BZip2 LibLZMA::LibLZMA)
