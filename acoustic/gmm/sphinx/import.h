#ifndef LEXIVOX_ACOUSTIC_GMM_SPHINX_IMPORT_H_
#define LEXIVOX_ACOUSTIC_GMM_SPHINX_IMPORT_H_

#include <string>
#include <vector>

#include "acoustic/gmm/gmm_model.h"

namespace lexivox {

// The files of a CMU Sphinx model folder that the import reads.
std::vector<std::string> SphinxModelFiles(const std::string& folder);

GmmModel ImportSphinxModel(const std::string& folder);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SPHINX_IMPORT_H_
