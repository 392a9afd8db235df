nstar_folder(PUBLIC nstar_model
             PRIVATE nstar_yaml nstar_minizip nstar_zstd date::date date::date-tz EXPAT::EXPAT fmt::fmt ZLIB::ZLIB)
