#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <vector>

namespace heatseam {

/// Costly results by key, each kept for as long as someone holds it.
template <class Key, class Result>
class SharedResults {
 public:
  template <class Make>
  std::shared_ptr<const Result> get(Key key, const Make& make) {
    const std::lock_guard lock(mutex_);
    const auto unused = [](const auto& entry) { return entry.expired(); };
    known_.erase(std::remove_if(known_.begin(), known_.end(), unused), known_.end());
    for (const auto& known : known_) {
      if (const auto entry = known.lock(); entry && entry->key == key)
        return {entry, &entry->result};
    }
    const auto entry = std::make_shared<const Entry>(Entry{std::move(key), make()});
    known_.push_back(entry);
    return {entry, &entry->result};
  }

 private:
  struct Entry {
    Key key;
    Result result;
  };

  std::mutex mutex_;
  std::vector<std::weak_ptr<const Entry>> known_;
};

}  // namespace heatseam
