#include "acoustic/gmm/kaldi/recipe.h"

#include "base/file.h"
#include "base/settings.h"

namespace lexivox {
namespace {

std::string FindNear(std::string folder, const std::vector<const char*>& names,
                     int num_levels = 4) {
  for (int level = 0; level < num_levels; ++level, folder += "/..") {
    for (const char* name : names) {
      if (std::string path = folder + "/" + name; PathExists(path)) return path;
    }
  }
  return "";
}

// Kaldi follows --config on a command line but not in a file, so which options
// the model saw is in doubt.
Settings ReadKaldiOptions(const std::string& path) {
  Settings settings = Settings::Read(path);
  if (settings.Has("config"))
    settings.Reject("config",
                    "is not supported; put in its place the options that the "
                    "model was trained with");
  return settings;
}

NamedBytes ReadIfNamed(const std::string& path) {
  return {path.empty() ? "" : ReadWholeFile(path), path};
}

}  // namespace

KaldiRecipe::KaldiRecipe(const std::string& folder)
    : model(folder + "/final.mdl"),
      unadapted_model(FindNear(folder, {"final.alimdl"}, 1)),
      tree(folder + "/tree"),
      phones(FindNear(folder,
                      {"phones.txt", "graph/phones.txt", "data/lang/phones.txt",
                       "data/lang_nosp/phones.txt"})),
      optional_silence(FindNear(
          folder, {"optional_silence.txt", "graph/phones/optional_silence.txt",
                   "data/local/dict/optional_silence.txt",
                   "data/local/dict_nosp/optional_silence.txt"})),
      mfcc_options(FindNear(folder, {"mfcc.conf", "conf/mfcc.conf"})),
      cmvn_options(FindNear(folder, {"cmvn_opts"}, 1)),
      splice_options(FindNear(folder, {"splice_opts"}, 1)),
      delta_options(FindNear(folder, {"delta_opts"}, 1)),
      lda(FindNear(folder, {"final.mat"}, 1)),
      lexicon(FindNear(
          folder,
          {"lexiconp.txt", "lexicon.txt", "data/local/dict/lexiconp.txt",
           "data/local/dict/lexicon.txt", "data/local/dict_nosp/lexiconp.txt",
           "data/local/dict_nosp/lexicon.txt"})) {}

std::vector<std::string> KaldiRecipe::Files() const {
  std::vector<std::string> files;
  for (const std::string* path :
       {&model, &unadapted_model, &tree, &phones, &optional_silence,
        &mfcc_options, &cmvn_options, &splice_options, &delta_options, &lda}) {
    if (!path->empty()) files.push_back(*path);
  }
  return files;
}

KaldiParts KaldiRecipe::Read() const {
  if (mfcc_options.empty())
    Fail(
        "{}: found no mfcc.conf; copy the recipe's conf/mfcc.conf beside it "
        "(only MFCC features are supported)",
        model);
  if (phones.empty())
    Fail("{}: found no phones.txt; copy the recipe's beside it", model);
  return {ReadIfNamed(model),
          ReadIfNamed(unadapted_model),
          ReadIfNamed(tree),
          [path = phones](size_t /*num_phones*/) { return ReadIfNamed(path); },
          optional_silence.empty()
              ? "sil"
              : std::string(Trim(TextReader::Open(optional_silence).text())),
          {ReadKaldiOptions(mfcc_options), ReadKaldiOptions(cmvn_options),
           ReadKaldiOptions(lda.empty() ? delta_options : splice_options),
           ReadIfNamed(lda)}};
}

}  // namespace lexivox
