# Times highfrequency's five-minute RV. The argument is a file of doubles: all times (seconds, UTC), then all prices.
suppressMessages({library(highfrequency); library(data.table)})
file <- commandArgs(trailingOnly = TRUE)[1]
n <- file.size(file) / 16
values <- readBin(file, "double", 2 * n)
ticks <- data.table(DT = .POSIXct(values[1:n], tz = "UTC"), PRICE = values[-(1:n)])
seconds <- numeric(3)
for (i in seq_along(seconds)) {
  seconds[i] <- system.time(rv <- rCov(ticks, alignBy = "minutes", alignPeriod = 5, makeReturns = TRUE))[["elapsed"]]
}
cat(sprintf('{"seconds": %.6f, "total": %.15g}\n', median(seconds), sum(rv[[2]])))
