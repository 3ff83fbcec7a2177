/** Sorts a class's members into the sections and groups that its page shows. */
import { type ApiClass, type ApiSection, byText } from "../sources/api.ts";
import type { Member } from "./anchors.ts";

/** TomDoc's sections, the most useful first. */
const STATUSES = ["Public", "Internal", "Deprecated"];
const VISIBILITIES = ["Public", "Protected", "Private"];
const GROUPS = [
  "Constants",
  "Attributes",
  ...["class", "instance"].flatMap((side) => VISIBILITIES.map((word) => `${word} ${side} methods`)),
];

/** One section of a class's page, with its members in groups such as "Public class methods". */
export interface Division {
  /** The section. The members that are in no section form a division without one. */
  readonly section?: ApiSection;
  readonly groups: { title: string; members: Member[] }[];
}

export function divisionsOf({ sections, constants, attributes, methods }: ApiClass): Division[] {
  const members = [...constants, ...attributes, ...methods].sort(byText(({ name }) => name));
  const bySection = Map.groupBy(members, ({ section }) => section);
  const rank = ({ title }: ApiSection) =>
    STATUSES.includes(title) ? `0${STATUSES.indexOf(title)}` : `1${title}`;
  return [undefined, ...sections.toSorted(byText(rank))].map((section) => {
    const byGroup = Map.groupBy(bySection.get(section?.title) ?? [], groupOf);
    const groups = GROUPS.filter((title) => byGroup.has(title));
    return { section, groups: groups.map((title) => ({ title, members: byGroup.get(title)! })) };
  }).filter(({ section, groups }) => groups.length > 0 || section?.comment);
}

function groupOf(member: Member): string {
  if ("value" in member) return "Constants";
  if ("access" in member) return "Attributes";
  const word = VISIBILITIES.find((word) => word.toLowerCase() === member.visibility);
  return `${word} ${member.singleton ? "class" : "instance"} methods`;
}
