#pragma once

#include <utility>
#include <vector>

#include "heatseam/communicator.hpp"

namespace heatseam {

/// Sends questions to the ranks that can answer them, and brings the answers back. For set-up.
template <class Question>
class Rendezvous {
 public:
  /// All ranks must call it. `rank_of(question)` says where each goes.
  template <class RankOf>
  Rendezvous(const Communicator& communicator, std::vector<Question> questions,
             const RankOf& rank_of)
      : communicator_(communicator) {
    if (communicator.size() == 1) {
      received_ = std::move(questions);
      return;
    }
    std::vector<std::vector<Question>> outgoing(communicator.size());
    for (const Question& question : questions) {
      destination_.push_back(rank_of(question));
      outgoing[destination_.back()].push_back(question);
    }
    questions = std::vector<Question>();
    int rank = 0;
    for (const auto& part : communicator.exchange(outgoing)) {
      received_.insert(received_.end(), part.begin(), part.end());
      sender_.resize(received_.size(), rank++);
    }
  }

  const std::vector<Question>& received() const { return received_; }
  int sender(std::size_t question) const { return sender_.empty() ? 0 : sender_[question]; }

  /// Takes an answer for each question received, and gives one for each that this rank asked.
  /// All ranks must call it.
  template <class Answer>
  std::vector<Answer> reply(std::vector<Answer> answers) const {
    if (communicator_.size() == 1) return answers;
    std::vector<std::vector<Answer>> outgoing(communicator_.size());
    for (std::size_t i = 0; i < answers.size(); ++i) outgoing[sender_[i]].push_back(answers[i]);
    const auto incoming = communicator_.exchange(outgoing);
    std::vector<std::size_t> next(incoming.size());
    answers.clear();
    for (const int rank : destination_) answers.push_back(incoming[rank][next[rank]++]);
    return answers;
  }

 private:
  Communicator communicator_;
  std::vector<Question> received_;
  std::vector<int> destination_, sender_;
};

}  // namespace heatseam
