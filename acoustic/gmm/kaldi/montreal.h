#ifndef LEXIVOX_ACOUSTIC_GMM_KALDI_MONTREAL_H_
#define LEXIVOX_ACOUSTIC_GMM_KALDI_MONTREAL_H_

#include <map>
#include <string>
#include <vector>

#include "acoustic/gmm/kaldi/kaldi_parts.h"

namespace lexivox {

// Montreal Forced Aligner's models are Kaldi's, with a meta.json or meta.yaml
// in place of the recipe.

// By file name.
using MontrealFiles = std::map<std::string, NamedBytes>;

// What a model depends on: the archive, or the files of an unpacked one. Empty
// if `path` is a folder of another kind.
std::vector<std::string> MontrealPaths(const std::string& path);
MontrealFiles ReadMontrealFiles(const std::string& path);
// The dictionary that comes with a model, or that of its default dialect. If it
// is in an archive, this is the archive's path. Empty if there is none.
std::string MontrealDictionary(const std::string& path);
NamedBytes ReadZippedDictionary(const std::string& path);
KaldiParts ParseMontrealModel(MontrealFiles files, const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_KALDI_MONTREAL_H_
