# Writes the made-up files in r_files/. Run from this folder: Rscript make_r_files.R (needs zoo).
library(zoo)
x <- c(1.5, 2.25, NA, 4, 5.125, 6)
y <- 11:16
days <- as.Date("2020-01-06") + c(0:4, 7)
midnights <- function(zone) as.POSIXct(sprintf("2020-%02d-01", 1:6), tz = zone)
local_midnights <- .POSIXct(as.numeric(midnights("Europe/Berlin")), tz = "")

frame <- data.frame(day = days, x = x, y = y)
attr(frame$x, "label") <- "Price of tea, €"
panel <- data.frame(
  country = factor(rep(c("Côte", "Dale"), each = 3)), year = rep(2001:2003, 2), x = x
)
quarterly <- ts(x, start = c(1990, 3), frequency = 4)
same_quarters <- ts(y, start = c(1990, 3), frequency = 4)
monthly <- ts(cbind(x, y), start = c(1999, 11), frequency = 12)
trading <- ts(cbind(x, y), start = c(1991, 130), frequency = 260)
by_day <- zoo(cbind(x, y), days)
by_month <- zoo(cbind(x, y), as.yearmon(2000 + 0:5 / 12))
tokyo <- data.frame(when = midnights("Asia/Tokyo"), x = x, y = y)
no_zone <- data.frame(when = local_midnights, x = x, y = y)
# Built as xts builds it, which need not be installed.
extensible <- structure(
  cbind(x, y), class = c("xts", "zoo"),
  index = structure(as.numeric(as.POSIXct(days)), tzone = "UTC", tclass = "Date")
)
years_down <- matrix(c(x, y), 6, dimnames = list(2001:2006, c("x", "y")))
maturities <- matrix(c(x, y), 6, dimnames = list(NULL, c("1", "5")))
nested <- list(about = "Made up", data = monthly)
action <- function() writeLines("ran", "ran.txt")
formula <- y ~ action()

save(
  frame, panel, quarterly, same_quarters, monthly, trading, by_day, by_month, tokyo, no_zone,
  extensible, years_down, maturities, nested, action, formula,
  file = "r_files/objects.rda", compress = "xz"
)
saveRDS(monthly, "r_files/monthly.rds")
save(monthly, file = "r_files/old_text.rda", ascii = TRUE, version = 2, compress = "bzip2")
