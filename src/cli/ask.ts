import inquirer, { type DistinctQuestion } from "inquirer";
import { Cancelled } from "../support/errors.js";

type Unnamed<Question> = Question extends unknown ? Omit<Question, "name"> : never;

export async function ask<Answer>(question: Unnamed<DistinctQuestion>): Promise<Answer> {
  const prompt = inquirer.createPromptModule({ output: process.stderr });
  const answered = prompt([{ ...question, name: "answer" } as DistinctQuestion]);
  // Ctrl-D closes the prompt without settling it, after which Node has nothing left to wait for.
  let abandon = (): void => {};
  const abandoned = new Promise<never>((_resolve, reject) => {
    abandon = () => reject(new Cancelled());
  });
  process.once("beforeExit", abandon);
  try {
    return (await Promise.race([answered, abandoned])).answer as Answer;
  } finally {
    process.off("beforeExit", abandon);
  }
}

export const confirm = (message: string, usually = false): Promise<boolean> =>
  ask({ type: "confirm", message, default: usually });
