#include <utility>

#include "base/unicode.h"
#include "decoder/model/compiled_model.h"
#include "lexivox/lexivox.h"

namespace lexivox {

std::string Version() { return LEXIVOX_VERSION; }

Model::Model(const ModelOptions& options)
    : Model(std::make_shared<ModelSources>(options), options) {
  data_->sources->HoldFiles(data_->has_language_model() ? &data_->graph
                                                        : nullptr);
}

Model::Model(const std::shared_ptr<const ModelSources>& sources,
             const ModelOptions& language)
    : data_(std::make_shared<Data>(sources, language)) {}

Model Model::With(const ModelOptions& language) const {
  return {data_->sources, language};
}

Model Model::WithLanguageModel(const std::string& path) const {
  ModelOptions language;
  language.language_model = path;
  return With(language);
}

Model Model::WithGrammar(const std::string& path) const {
  if (path.empty()) Fail("the grammar's path is empty; name a file");
  ModelOptions language;
  language.grammar = path;
  return With(language);
}

Model Model::WithPhrases(const std::vector<std::string>& phrases) const {
  ModelOptions language;
  language.phrase_list = phrases;
  return With(language);
}

Model Model::WithKeywords(const std::vector<std::string>& keywords) const {
  ModelOptions language;
  language.keyword_list = keywords;
  return With(language);
}

bool Model::HasWord(const std::string& word) const {
  bool is_guess = false;
  return !data_->sources->LoadPronouncer(IgnoreWarning, /*learns_rules=*/false)
              .Pronounce(AsProse(word), &is_guess)
              .empty() &&
         !is_guess;
}

int Model::sample_rate_hz() const {
  return data_->acoustic().scores_per_frame() > 0
             ? 0
             : data_->topology().clock.sample_rate_hz;
}

}  // namespace lexivox
