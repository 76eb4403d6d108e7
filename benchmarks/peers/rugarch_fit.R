# Times rugarch's Realized GARCH(1,1) with its standard errors. Argument: spx_study.csv.
suppressMessages(library(rugarch))
days <- read.csv(commandArgs(trailingOnly = TRUE)[1])
returns <- xts::xts(100 * days$return_cc, as.Date(days$date))
measure <- xts::xts(1e4 * days$rv5, as.Date(days$date))
spec <- ugarchspec(list(model = "realGARCH"), list(armaOrder = c(0, 0), include.mean = FALSE))
seconds <- numeric(5)
for (i in seq_along(seconds)) {
  seconds[i] <- system.time(fit <- ugarchfit(spec, returns, realizedVol = measure))[["elapsed"]]
}
cat(sprintf('{"seconds": %.6f, "value": %.6f}\n', median(seconds), likelihood(fit)))
