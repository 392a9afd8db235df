nstar_tests(nstar_input nstar_zstd fmt::fmt ZLIB::ZLIB)
