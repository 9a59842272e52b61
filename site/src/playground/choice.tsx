interface ChoiceProps {
  label: string;
  /** What is shown for each value. */
  options: Record<string, string>;
  value: string;
  choose(value: string): void;
}

export const Choice = ({ label, options, value, choose }: ChoiceProps) => (
  <label class="choice">
    <span>{label}</span>
    <select value={value} onChange={({ target }) => choose((target as HTMLSelectElement).value)}>
      {Object.entries(options).map(([option, text]) => (
        <option value={option}>{text}</option>
      ))}
    </select>
  </label>
);
