// Runs the job on standard input, and answers as bench/peers_programs.go describes.
#include <boost/property_tree/json_parser.hpp>
#include <cstdio>
#include <ctime>
#include <iostream>
#include <map>

#include "job.hpp"

int main() {
    Job job;
    boost::property_tree::read_json(std::cin, job);
    const std::map<std::string, Samples (*)(const Job&)> models{
        {"sector", sector}, {"statutory", statutory}, {"option", option}};
    const auto model = models.at(job.get<std::string>("Model"));

    const std::clock_t start = std::clock();
    const Samples samples = model(job);
    const double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;

    std::printf("{\"Seconds\": %.9f, \"Setting\": \"ziggurat\"}\n", seconds);
    return std::fwrite(samples.data(), sizeof(double), samples.size(), stdout) != samples.size();
}
