# Times R's libraries on the returns in the given file. Prints: name, median milliseconds, log-likelihood.
returns <- scan(commandArgs(trailingOnly = TRUE)[1], quiet = TRUE)
suppressMessages({
  library(tseries)
  library(fGarch)
})

report <- function(name, repeats, run, logLikelihood) {
  result <- run()
  times <- replicate(repeats, {
    start <- Sys.time()
    run()
    as.numeric(Sys.time() - start, units = "secs")
  })
  cat(name, 1000 * median(times), sprintf("%.4f", logLikelihood(result)), "\n")
}

report("tseries", 41, function() tseries::garch(returns, trace = FALSE), function(fit) as.numeric(logLik(fit)))
for (law in c("norm", "std")) {
  run <- function() garchFit(~ garch(1, 1), data = returns, cond.dist = law, trace = FALSE)
  report(paste0("fGarch-", law), 5, run, function(fit) -fit@fit$llh)
}
