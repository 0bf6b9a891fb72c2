# Writes r.json: expected values from R, tseries and fGarch, on the bundled DEM/GBP series. Run from the project's root.
suppressMessages({
  library(tseries)
  library(fGarch)
})
x <- read.csv("data/bundled/dem-gbp.csv")$Return
n <- length(x)
test <- function(statistic, degrees) c(statistic, pchisq(statistic, degrees, lower.tail = FALSE))
score <- function(model) test(nobs(model) * summary(model)$r.squared, model$rank - 1)
out <- list()

out$acf <- c(acf(x^2, 5, plot = FALSE)$acf)
out$describe <- c(mean(x), sd(x), mean((x - mean(x))^3) / mean((x - mean(x))^2)^1.5, mean((x - mean(x))^4) / mean((x - mean(x))^2)^2)
out$jarqueBera <- test(jarque.bera.test(x[1:60])$statistic, 2)
out$ljungBox <- test(Box.test(x, 10, "Ljung-Box")$statistic, 10)
out$kolmogorovSmirnov <- with(ks.test(x[1:200], "pnorm", 0, 0.4, exact = FALSE), c(statistic, p.value))
lags <- embed(x^2, 6)
out$archLm <- score(lm(lags[, 1] ~ lags[, -1]))

for (distribution in c("norm", "std", "ged")) {
  fit <- garchFit(~ garch(1, 1), data = x, cond.dist = distribution, trace = FALSE)
  out[[distribution]] <- c(coef(fit), -fit@fit$llh)
  out[[paste0(distribution, "Forecast")]] <- predict(fit, 5)$standardDeviation
  if (distribution != "norm") next
  e <- fit@residuals[-n]
  out$signBias <- score(lm((fit@residuals / fit@sigma.t)[-1]^2 ~ I(e < 0) + pmin(e, 0) + pmax(e, 0)))
}

# fGarch's mu is the intercept, and it takes the first residual as 0.
arma <- garchFit(~ arma(1, 1) + garch(1, 1), data = x, trace = FALSE)
out$arma <- c(coef(arma), -arma@fit$llh)
out$armaErrors <- arma@fit$se.coef

# The coverage tests as likelihood ratios of logistic regressions.
hit <- x < -1.1
out$kupiec <- test(deviance(glm(hit ~ 0, binomial, offset = rep(qlogis(0.01), n))) - deviance(glm(hit ~ 1, binomial)), 1)
chain <- glm(hit[-1] ~ hit[-n], binomial)
out$independence <- test(chain$null.deviance - chain$deviance, 1)

# Diebold and Mariano on the QLIKE of two constant forecasts, with Bartlett weights over 12 lags.
gap <- (log(0.2) + x^2 / 0.2) - (log(0.4) + x^2 / 0.4)
covariances <- c(acf(gap, 12, "covariance", plot = FALSE)$acf)
statistic <- mean(gap) / sqrt(sum(c(1, 2 * (1 - 1:12 / 13)) * covariances) / n)
out$dieboldMariano <- c(statistic, 2 * pnorm(-abs(statistic)))

entries <- sapply(out, function(values) paste(sprintf("%.15g", values), collapse = ", "))
source <- sprintf('"source": "%s, fGarch %s"', R.version.string, packageVersion("fGarch"))
writeLines(c("{", paste(c(source, sprintf('"%s": [%s]', names(out), entries)), collapse = ",\n"), "}"), "test/reference/r.json")
