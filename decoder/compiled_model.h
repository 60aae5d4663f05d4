#ifndef LEXIVOX_DECODER_COMPILED_MODEL_H_
#define LEXIVOX_DECODER_COMPILED_MODEL_H_

#include <memory>

#include "acoustic/acoustic_model.h"
#include "decoder/search/search.h"
#include "graph/graph_parts.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// What stands behind a public Model.
struct CompiledModel {
  AcousticModel acoustic;
  GraphParts graph;
};

CompiledModel CompileModel(const ModelOptions& options);

// The model must outlive the search.
std::unique_ptr<Search> MakeSearch(const CompiledModel& model, float lm_weight,
                                   const SearchOptions& options);

struct Model::Data : CompiledModel {};

// Opens a Model to the rest of the library.
class ModelAccess {
 public:
  static std::shared_ptr<const CompiledModel> Compiled(const Model& model) {
    return model.data_;
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_COMPILED_MODEL_H_
