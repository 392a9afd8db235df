nstar_folder(PUBLIC nstar_model)
