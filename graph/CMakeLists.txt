lexivox_folder(lexivox_graph LINKS lexivox_acoustic OpenFst::fst Flite::lexicon)
