#include "parallel/together.hpp"

#include <new>
#include <vector>

#include "heatseam/error.hpp"

namespace heatseam {

Failure::Failure(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const InputError& cause) {
    status = bad_input;
    message = cause.what();
  } catch (const ConvergenceError& cause) {
    status = not_converged;
    message = cause.what();
  } catch (const std::bad_alloc&) {
    message = "out of memory. Use fewer cells, or spread the run over more machines";
  } catch (const std::exception& cause) {
    message = cause.what();
  } catch (...) {
    message = "a plugin threw something that is not a std::exception";
  }
}

void throw_with_status(int status, const std::string& message) {
  if (status == Failure::bad_input) throw InputError(message);
  if (status == Failure::not_converged) throw ConvergenceError(message);
  throw std::runtime_error(message);
}

void together(const Communicator& communicator, const std::function<void()>& work) {
  if (communicator.size() == 1) return work();
  std::exception_ptr error;
  try {
    work();
  } catch (...) {
    error = std::current_exception();
  }
  const double first = communicator.min(error ? communicator.rank() : communicator.size());
  if (first == communicator.size()) return;

  std::vector<char> news;  // The message, then the status.
  if (first == communicator.rank()) {
    const Failure failure(error);
    news.assign(failure.message.begin(), failure.message.end());
    news.push_back(static_cast<char>(failure.status));
  }
  news = communicator.all_gather(news);
  throw_with_status(news.back(), std::string(news.begin(), news.end() - 1));
}

void on_first_rank(const Communicator& communicator, const std::function<void()>& work) {
  together(communicator, [&] {
    if (communicator.rank() == 0) work();
  });
}

}  // namespace heatseam
