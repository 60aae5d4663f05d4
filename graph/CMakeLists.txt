lexivox_folder(lexivox_graph LINKS lexivox_acoustic OpenFst::fst Flite::lexicon)
# ICU itself is loaded when a numeral needs it.
target_include_directories(lexivox_graph SYSTEM PRIVATE ${icu_INCLUDE_DIRS})
