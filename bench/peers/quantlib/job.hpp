// What the QuantLib peers share.
#pragma once

#include <boost/property_tree/ptree.hpp>
#include <vector>

// The fields are those of type job in bench/job.go.
using Job = boost::property_tree::ptree;

// Each returns its paths' values, one quantity after another.
using Samples = std::vector<double>;
Samples sector(const Job& job);
Samples statutory(const Job& job);
Samples option(const Job& job);
