# Times stochvol's exact sampler with leverage. The arguments are a file of percent returns (doubles) and "normal" or "t".
suppressMessages(library(stochvol))
arguments <- commandArgs(trailingOnly = TRUE)
returns <- readBin(arguments[1], "double", file.size(arguments[1]) / 8)
student <- arguments[2] == "t"
priors <- specify_priors(
  mu = sv_normal(0, 1), phi = sv_beta(20, 1.5), sigma2 = sv_inverse_gamma(2.5, 0.025), rho = sv_beta(1, 1),
  nu = if (student) sv_exponential(0.1) else sv_infinity())
set.seed(1)
seconds <- system.time(fit <- svsample(returns, draws = 20000, burnin = 1000, priorspec = priors, keeptime = "last", quiet = TRUE,
  expert = list(correct_model_misspecification = TRUE)))[["elapsed"]]
sizes <- coda::effectiveSize(para(fit)[, c("mu", "phi", "sigma", "rho", if (student) "nu")])
cat(sprintf('{"seconds": %.6f, "effective": %.3f}\n', seconds, min(sizes)))
