#include "graph/static/phone_alphabet.h"

#include <algorithm>

namespace lexivox {

PhoneAlphabet::PhoneAlphabet(const Topology& topology, const Lexicon& lexicon)
    : num_phones_(static_cast<int>(topology.phone_names.size())),
      fillers_(topology.Fillers()),
      names_{kEpsilonWord} {
  RaggedArray<int>::Builder spellings;
  spellings.EndRow();
  int rank = 0;
  for (Label label = 1; label < lexicon.end_label(); ++label) {
    rank = BytesOf(lexicon.phones[label]) == BytesOf(lexicon.phones[label - 1])
               ? rank + 1
               : 1;
    num_word_ends_ = std::max(num_word_ends_, rank);
    for (const PhoneId phone : lexicon.phones[label])
      spellings.Add(Phone(phone));
    spellings.Add(Auxiliary(rank));
    spellings.EndRow();
  }
  spellings_ = spellings.Build();
  for (int phone = 0; phone < num_phones_; ++phone)
    names_.emplace_back(topology.phone_names[phone]);
  for (const PhoneId filler : fillers_)
    names_.push_back(fmt::format("<{}>", topology.phone_names[filler]));
  for (int number = 0; number < num_auxiliaries(); ++number)
    names_.push_back(fmt::format("#{}", number));
}

}  // namespace lexivox
