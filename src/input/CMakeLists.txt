nstar_folder(PUBLIC nstar_model
             PRIVATE nstar_yaml nstar_minizip nstar_zstd date::date date::date-tz EXPAT::EXPAT fmt::fmt ZLIB::ZLIB)
# GCC warns of the date library's reading of %S, which this file never asks of it.
set_source_files_properties(data/time_format.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS
                                                            $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
