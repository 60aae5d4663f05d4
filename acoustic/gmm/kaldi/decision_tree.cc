#include "acoustic/gmm/kaldi/decision_tree.h"

#include <algorithm>
#include <array>
#include <map>

#include "base/error.h"

namespace lexivox {

KaldiTree::KaldiTree(std::string_view bytes, const std::string& name) {
  KaldiReader reader(bytes, name);
  reader.Expect("ContextDependency");
  const int32_t width = reader.Integer("the context's width", 1, 99);
  centre_key_ = reader.Integer("the central position", 0, width - 1);
  if (centre_key_ > 1 || width - centre_key_ > 2)
    Fail(
        "{}: looks further than the next phone on each side, which is not "
        "supported; use a triphone model",
        name);
  reader.Expect("ToPdf");
  ReadNode(&reader, 0);
}

size_t KaldiTree::ReadNode(KaldiReader* reader, int depth) {
  constexpr int kMaxDepth = 1000;
  const size_t index = nodes_.size();
  nodes_.emplace_back();
  const std::string_view kind = reader->Token();
  if (kind == "NULL") return index;
  if (kind == "CE") {
    nodes_[index].key_or_pdf = reader->Integer();
    return index;
  }
  if ((kind != "SE" && kind != "TE") || depth > kMaxDepth)
    reader->Reject("expected a node of the tree");
  Node node{reader->Integer("a question's key", kPdfClassKey, centre_key_ + 1),
            kind == "SE",
            {},
            {}};
  if (node.is_question) node.yes_values = reader->Integers();
  std::sort(node.yes_values.begin(), node.yes_values.end());
  int32_t num_children =
      node.is_question ? 2 : reader->Integer("a table's size", 1, INT32_MAX);
  reader->Expect(node.is_question ? "{" : "(");
  for (; num_children > 0; --num_children)
    node.children.push_back(ReadNode(reader, depth + 1));
  reader->Expect(node.is_question ? "}" : ")");
  nodes_[index] = std::move(node);
  return index;
}

size_t KaldiTree::Node::Answer(int32_t value) const {
  if (!is_question) return value;
  return std::binary_search(yes_values.begin(), yes_values.end(), value) ? 0
                                                                         : 1;
}

int32_t KaldiTree::Pdf(int32_t left, int32_t centre, int32_t right,
                       int32_t pdf_class) const {
  const std::array<int32_t, 3> phones = {left, centre, right};
  const Node* node = nodes_.data();
  while (!node->children.empty()) {
    const size_t answer =
        node->Answer(node->key_or_pdf == kPdfClassKey
                         ? pdf_class
                         : phones[1 + node->key_or_pdf - centre_key_]);
    if (answer >= node->children.size()) return -1;
    node = &nodes_[node->children[answer]];
  }
  return node->key_or_pdf;
}

std::vector<int32_t> KaldiTree::EquivalentContexts(int32_t centre, int side,
                                                   int32_t last_phone) const {
  std::vector<std::vector<size_t>> answers(last_phone + 1);
  for (std::vector<size_t> stack = {0}; !stack.empty();) {
    const Node& node = nodes_[stack.back()];
    stack.pop_back();
    for (size_t i = 0; i < node.children.size(); ++i) {
      if (node.key_or_pdf != centre_key_ || node.Answer(centre) == i)
        stack.push_back(node.children[i]);
    }
    if (node.children.empty() || node.key_or_pdf == kPdfClassKey ||
        node.key_or_pdf != centre_key_ + side)
      continue;
    for (int32_t phone = 1; phone <= last_phone; ++phone)
      answers[phone].push_back(node.Answer(phone));
  }
  std::map<std::vector<size_t>, int32_t> first_with;
  std::vector<int32_t> firsts = {0};
  for (int32_t phone = 1; phone <= last_phone; ++phone)
    firsts.push_back(first_with.emplace(answers[phone], phone).first->second);
  return firsts;
}

}  // namespace lexivox
