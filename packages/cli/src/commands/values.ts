// The parsers of options. Commander names the option in the message only for an error of its own class.
import * as report from "@sojourn/report";
import { InvalidArgumentError } from "commander";

function forCommander<Given extends unknown[], Value>(parse: (...given: Given) => Value): (...given: Given) => Value {
  return (...given) => {
    try {
      return parse(...given);
    } catch (error) {
      throw error instanceof report.ValueError ? new InvalidArgumentError(error.message) : error;
    }
  };
}

export const parseNumber = forCommander(report.parseNumber);
export const parseCount = forCommander(report.parseCount);
export const parseList = forCommander(report.parseList);
export const parseConstants = forCommander(report.parseConstants);
export const parseBytes = forCommander(report.parseBytes);
